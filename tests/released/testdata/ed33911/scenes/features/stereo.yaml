# A clear fills every layer of the swapchain, and another pass uses the first unless it names one.
window: {size: [4, 4]}
swapchain: {array_layers: 3}
passes:
  - clear: {color: [0, 0, 1]}
  - draw: {fragment: tint.frag, uniforms: {tint: [1, 0, 0, 1]}}
  - draw: {color: {layer: 2}, fragment: tint.frag, uniforms: {tint: [0, 1, 0, 1]}}
  - present
expect:
  - {color: [1, 0, 0]}
  - {layer: 1, color: [0, 0, 1]}
  - {layer: 2, color: [0, 1, 0]}

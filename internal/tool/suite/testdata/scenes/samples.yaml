window: {size: [16, 16]}
images:
  fine: {format: swapchain, samples: 4}
  depth: {format: d32_sfloat, samples: 4}
meshes:
  corner: {attributes: {position: [[-1, -1], [1, -1], [-1, 1]]}}
passes:
  - draw: {color: {image: fine, resolve: swapchain}, depth: depth, vertex: flat.vert, fragment: tint.frag, mesh: corner, uniforms: {z: 0.5, tint: [0.8, 0, 0, 1]}}
  - present
expect:
  - {pixel: [7, 8], color: [0.4, 0, 0]}
  - {image: fine, pixel: [7, 8], color: [0.4, 0, 0]}
  - {image: depth, pixel: [1, 1], depth: 0.5}
  - {image: depth, pixel: [14, 14], depth: 1}

# Culling, winding, viewport, scissor and each blend, each in a band of its own.
window: {size: [16, 16]}
x-flat: &flat {fragment: tint.frag, uniforms: {tint: [0.2, 0.4, 0, 0.5]}}
passes:
  - clear: {color: [0.4, 0.4, 0.4]}
  - draw: {<<: *flat, scissor: [0, 0, 999, 2], cull: back}
  - draw: {<<: *flat, scissor: [0, 2, 16, 2], cull: front}
  - draw: {<<: *flat, scissor: [0, 4, 16, 2], cull: back, front_face: clockwise}
  - draw: {<<: *flat, viewport: [0, 6, 8, 2]}
  - draw: {<<: *flat, scissor: [0, 8, 16, 2], color: {blend: alpha}}
  - draw: {<<: *flat, scissor: [0, 10, 16, 2], color: {blend: premultiplied}}
  - draw: {<<: *flat, scissor: [0, 12, 16, 2], color: {blend: add}}
  - present
expect:
  - {rect: [0, 0, 16, 2], color: [0.2, 0.4, 0]}
  - {rect: [0, 2, 16, 4], color: [0.4, 0.4, 0.4]}
  - {rect: [0, 6, 8, 2], color: [0.2, 0.4, 0]}
  - {rect: [8, 6, 8, 2], color: [0.4, 0.4, 0.4]}
  - {rect: [0, 8, 16, 2], color: [0.3, 0.4, 0.2]}
  - {rect: [0, 10, 16, 2], color: [0.4, 0.6, 0.2]}
  - {rect: [0, 12, 16, 2], color: [0.6, 0.8, 0.4]}

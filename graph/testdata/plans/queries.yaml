# Two draws that count share a render pass, and the first that reads a count ends it.
buffers: {seen: {type: uint, count: 2}}
x-fill: &fill {fragment: ../shaders/tint.frag, uniforms: {tint: [1, 1, 1, 1]}}
passes:
  - draw: {<<: *fill, name: left, scissor: [0, 0, 8, 8], queries: {samples_passed: seen}}
  - draw: {<<: *fill, name: right, scissor: [8, 0, 8, 8], queries: {samples_passed: {buffer: seen, offset: 4}}}
  - draw: {<<: *fill, name: if left, predicate: seen}
  - draw: {<<: *fill, name: unless right, predicate: {buffer: seen, offset: 4, inverted: true}}
  - present

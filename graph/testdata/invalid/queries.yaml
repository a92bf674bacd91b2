buffers:
  seen: {type: uint, count: 2}
  wide: {type: uint64, count: 2}
  floats: {type: float, count: 2}
x-fill: &fill {fragment: ../shaders/tint.frag, uniforms: {tint: [1, 1, 1, 1]}}
passes:
  - draw: {<<: *fill, queries: {sample_passed: seen}}
  - draw: {<<: *fill, queries: {samples_passed: floats}}
  - draw: {<<: *fill, queries: {samples_passed: swapchain}}
  - draw: {<<: *fill, queries: {samples_passed: {buffer: seen, offset: 8}}}
  - draw: {<<: *fill, queries: {samples_passed: {buffer: wide, offset: 4}}}
  - draw: {<<: *fill, queries: {samples_passed: seen, clipping_primitives: seen}}
  - draw: {<<: *fill, queries: {mesh_shader_invocations: seen}}
  - draw: {<<: *fill, queries: {samples_passed: seen}, predicate: seen}
  - draw: {<<: *fill, predicate: {buffer: seen, offset: 2}}
  - draw: {<<: *fill, predicate: {inverted: true}}
  - draw: {<<: *fill, viewport: [[0, 0, 4, 4], [4, 0, 4]]}
  - draw: {<<: *fill, viewport: [[0, 0, 4, 4], [4, 0, 0, 4]]}
  - draw: {<<: *fill, viewport: [[0, 0, 4, 4], [4, 0, 4, 4]], scissor: [[0, 0, 1, 1], [0, 0, 1, 1], [0, 0, 1, 1]]}
  - present

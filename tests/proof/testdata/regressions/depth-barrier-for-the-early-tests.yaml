# The load operation runs at the early tests and comes before the draw, so this barrier is enough.
window: {size: [8, 8]}
images:
  z: {format: d32_sfloat}
meshes:
  cube: {shape: cube}
passes:
  - barrier: {image: z, from: undefined, to: depth_stencil_attachment_optimal, dst_stage: early_fragment_tests}
  - draw: {depth: {image: z, clear: 0.875}, mesh: cube, vertex: shaders/mesh.vert}
expect:
  - {image: z, depth: 0}

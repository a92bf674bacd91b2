# A pass writes floats that a vertex input takes as integers, so a conversion is added under manual sync too.
window: {size: [8, 8]}
meshes:
  soft: {attributes: {seed: [1, 2, 3]}}
passes:
  - draw: {color: swapchain, mesh: soft, vertex: shaders/fed.vert}
  - compute: {bind: {dst: soft.seed}, over: soft.seed, shader: shaders/sway.comp}
  - present
expect: {color: [0, 0, 0]}

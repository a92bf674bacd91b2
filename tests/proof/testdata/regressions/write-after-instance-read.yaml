# The layer takes three vertices to read three of the eight instances.
window: {size: [8, 8]}
x-refused: weak-barrier
buffers:
  a: {count: 8}
passes:
  - barrier: {buffer: a, src_stage: vertex_input, src_access: none, dst_stage: transfer, dst_access: none}
  - clear: {buffer: a}
  - draw: {vertex: shaders/fed.vert, fragment: shaders/holes.frag, vertices: 3, instances: 8, attributes: {seed: {buffer: a, per: instance}}}
  - present: {}

# The bytes that the copy leaves unread need more than an execution dependency before the next clear.
window: {size: [8, 8]}
x-refused: weak-barrier
buffers:
  a: {count: 8}
  b: {count: 8}
passes:
  - barrier: {buffer: a, src_stage: transfer, src_access: none, dst_stage: transfer, dst_access: none}
  - clear: {buffer: a}
  - copy: {from: {buffer: a, size: 4}, to: b}

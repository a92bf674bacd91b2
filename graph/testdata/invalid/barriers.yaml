images:
  a: {format: r8_unorm, persistent: true}
  b: {format: r8_unorm, persistent: true}
buffers:
  data: {count: 1}
  more: {count: 1}
passes:
  - barrier: {image: a, to: undefined}
  - barrier: {image: a, to: present_src}
  - barrier: {image: a, src_stage: transfer, src_access: shader_write}
  - barrier: {buffer: more, to: general}
  - barrier: {image: b, to: transfer_dst_optimal, dst_stage: fragment_shader}
  - clear: {image: b, color: 0}
  - clear: {buffer: data}
  - barrier: {buffer: data, src_stage: transfer, src_access: none}
  - clear: {buffer: data}
  - barrier: {from: undefined, to: transfer_dst_optimal, src_stage: top_of_pipe}
  - clear: {color: [0, 0, 0]}
  - barrier: {from: general, to: present_src}
  - present

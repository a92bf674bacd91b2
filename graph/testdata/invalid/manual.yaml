sync: manual
images:
  a: {format: r8_unorm}
  b: {format: r8_unorm}
  kept: {format: r8_unorm, history: true, persistent: true}
buffers:
  data: {count: 1}
passes:
  - clear: {buffer: data}
  - clear: {image: a, color: 0}
  - barrier: {image: a, to: transfer_src_optimal}
  - barrier: {image: b, from: undefined, to: transfer_dst_optimal, src_stage: top_of_pipe}
  - blit: {from: a, to: b}
  - clear: {image: b, color: 1}
expect: {image: b, color: 1}

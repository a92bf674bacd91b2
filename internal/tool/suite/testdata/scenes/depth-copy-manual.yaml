# The buffer that a copy from depth goes through needs no barrier of the scene's.
sync: manual
images:
  depth: {format: d32_sfloat, size: [4, 4]}
  level: {format: r32f, size: [4, 4]}
passes:
  - barrier: {image: depth, from: undefined, to: transfer_dst_optimal, src_stage: transfer, dst_stage: transfer, dst_access: transfer_write}
  - clear: {image: depth, depth: 0.5}
  - barrier:
      {image: depth, from: transfer_dst_optimal, to: transfer_src_optimal,
       src_stage: transfer, src_access: transfer_write, dst_stage: transfer, dst_access: transfer_read}
  - barrier:
      {image: level, from: undefined, to: transfer_dst_optimal,
       src_stage: transfer, src_access: transfer_write, dst_stage: transfer, dst_access: transfer_write}
  - copy: {from: depth, to: level}
expect: {image: level, color: [0.5], frame: 1}

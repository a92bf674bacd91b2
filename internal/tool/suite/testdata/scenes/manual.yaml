sync: manual
window: {size: [4, 4]}
images:
  levels: {format: r8g8b8a8_unorm, mips: true}
passes:
  - barrier: {image: levels, from: undefined, to: transfer_dst_optimal}
  - clear: {image: levels, mip: 0, color: "#336699"}
  - mipmaps: levels
  - barrier: {image: levels, to: general}
  - barrier: {from: undefined, to: general, src_stage: transfer, dst_stage: transfer, dst_access: transfer_write}
  - blit: {from: {image: levels, mip: 2}}
  - barrier: {from: general, to: present_src, src_stage: all_commands, src_access: memory_write, dst_stage: bottom_of_pipe}
  - present
expect: {color: "#336699"}

# A written all_commands on a level's first barrier spread to the next image in that memory.
window: {size: [8, 8]}
images:
  a: {format: r32_sfloat, mips: 2}
  z: {format: d32_sfloat_s8_uint}
buffers:
  out: {size: 512}
passes:
  - clear: {color: [0.75], image: a, mip: 0}
  - barrier: {dst_stage: all_commands, image: a}
  - copy: {from: a, to: out}
  - draw: {depth: z, fragment: shaders/two.frag}
  - copy: {from: z, to: out}

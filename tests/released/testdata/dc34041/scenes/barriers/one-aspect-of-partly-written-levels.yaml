# The clear left the depth of the unwritten level undefined, because another level had been written.
window: {size: [8, 8]}
images:
  earlier: {format: r8g8b8a8_unorm, size: [16, 16]}
  z: {format: d24_unorm_s8_uint, mips: 2, size: [8, 8]}
buffers:
  out: {size: 1024}
passes:
  - clear: {image: earlier, color: [0.5, 0.5, 0.5]}
  - copy: {from: earlier, to: out}
  - draw: {depth: z, fragment: shaders/two.frag}
  - clear: {image: z, stencil: 4}
  - copy: {from: {image: z, mip: 1}, to: out}
expect:
  - {buffer: out, values: 0}

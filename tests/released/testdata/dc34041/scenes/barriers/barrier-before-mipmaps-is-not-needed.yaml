# A mipmaps pass changes between the transfer layouts by itself.
window: {size: [8, 8]}
images:
  a: {format: r32_uint, mips: true, persistent: true}
passes:
  - mipmaps: {image: a}
  - barrier: {image: a}

# No later barrier continues a chain that ends at the host, unless it starts there.
window: {size: [8, 8]}
images:
  a: {format: r8g8b8a8_unorm, mips: true}
passes:
  - clear: {color: [0.5, 0.25, 0.75], image: a}
  - barrier: {dst_stage: host, image: a, mip: 1, to: general}
  - mipmaps: {image: a}
expect:
  - {image: a, mip: 1, color: [0, 0, 0]}

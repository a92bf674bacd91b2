# The once pass was asked to wait for a barrier of the frame before the first.
window: {size: [8, 8]}
images:
  a: {format: r8g8b8a8_unorm, history: true}
  b: {format: r8g8b8a8_unorm, persistent: true}
passes:
  - draw: {bind: {src: a.previous}, color: b, fragment: shaders/sample.frag, once: true}
  - barrier: {image: a, to: general}

# The upload left the image in the layout that from names, without the usage for it.
window: {size: [8, 8]}
images:
  a: {format: r8g8b8a8_unorm, persistent: true}
passes:
  - barrier: {image: a, from: color_attachment_optimal, to: general, once: true}
  - clear: {image: a, color: [1, 1, 1]}

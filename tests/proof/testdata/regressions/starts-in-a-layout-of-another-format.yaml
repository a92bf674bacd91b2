# A colour image was uploaded into a depth layout.
window: {size: [8, 8]}
x-refused: format
images:
  a: {format: r8g8b8a8_unorm, persistent: true}
passes:
  - barrier: {image: a, from: depth_stencil_attachment_optimal}
expect:
  - {image: a, color: [0, 0, 0]}

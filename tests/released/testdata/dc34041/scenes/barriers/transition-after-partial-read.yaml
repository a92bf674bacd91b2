# The pixels outside the rectangle are last touched by the clear, not by the copy.
window: {size: [8, 8]}
images:
  a: {format: r8g8b8a8_unorm}
passes:
  - barrier: {image: a, to: general}
  - clear: {color: [1, 0, 0], image: a}
  - copy: {from: {image: a, rect: [1, 3, 4, 5]}, to: swapchain}
  - present: {}

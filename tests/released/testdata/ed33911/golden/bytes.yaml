# A golden buffer without a type.
params: {shift: 0}
images:
  pixel: {format: r8g8b8a8_unorm, size: [1, 1]}
buffers:
  bytes: {size: 4}
passes:
  - clear: {image: pixel, color: [shift / 255, 0.2, 0.4, 1]}
  - copy: {from: pixel, to: bytes}
expect: {buffer: bytes, golden: bytes.bin}

# Clears of part of a buffer, also where vkCmdFillBuffer cannot do them.
buffers:
  words: {type: uint, data: [1, 2, 3, 4, 5]}
  bytes: {type: uint8, data: [1, 2, 3, 4, 5, 6, 7]}
  doubles: {type: double, data: [1, 2, 3]}
passes:
  - clear: {buffer: words, size: 4, value: 7}
  - clear: {buffer: words, offset: 12, value: 8}
  - clear: {buffer: bytes, offset: 1, size: 2, value: 9}
  - clear: {buffer: bytes, offset: 4}
  - clear: {buffer: doubles, offset: 8, size: 8, value: 0.1}
expect:
  - {buffer: words, values: [7, 2, 3, 8, 8]}
  - {buffer: bytes, values: [1, 9, 9, 4, 0, 0, 0]}
  - {buffer: doubles, values: [1, 0.1, 3], tolerance: 0}

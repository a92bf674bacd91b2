buffers:
  pixels: {type: uint, data: [0xff0000ff, 0xff00ff00]}
  back: {type: uint, count: 4}
  ints: {type: int, count: 4}
  raw: {type: uint, file: five.bin, size: 12}
images:
  pair: {format: r8g8b8a8_unorm, size: [2, 1]}
  square: {format: r8g8b8a8_unorm, size: [2, 2]}
  levels: {format: r32_sfloat, size: [2, 2], mips: true}
passes:
  - copy: {from: pixels, to: pair}
  - copy: {from: pair, to: {image: square, rect: [0, 1, 2, 1]}}
  - copy: {from: square, to: back}
  - clear: {buffer: ints, value: -2}
  - copy: {from: {buffer: raw, size: 8}, to: {buffer: ints, offset: 4}}
  - blit: {from: square, to: levels, filter: nearest}
  - mipmaps: levels
expect:
  - {buffer: back, values: [0, 0, 0xff0000ff, 0xff00ff00]}
  - {buffer: raw, values: [0x04030201, 5, 0]}
  - {buffer: ints, values: [-2, 0x04030201, 5, -2]}
  - {image: levels, mip: 1, color: 0.25}

# Each type is copied to words, which show its bytes.
buffers:
  small: {type: int8, count: 4, series: {from: 1, step: -2}}
  odd: {type: uint8, count: 7, fill: 9}
  untouched: {type: uint16, count: 3}
  halves: {type: half, data: [1, -.inf, 0.1, 65504]}
  long: {type: uint64, data: [18446744073709551615, 0x8000000000000001]}
  counted: {type: int64, count: 3, series: {from: -9007199254740993, step: 9007199254740993}}
  cleared: {type: uint64, count: 2}
  doubles: {type: double, count: 2}
  words: {type: uint, count: 11}
passes:
  - clear: {name: sevens, buffer: odd, value: 7}
  - clear: {buffer: odd, value: 255}
  - clear: {buffer: cleared, value: 9007199254740993}
  - clear: {buffer: doubles, value: 0.1}
  - copy: {from: small, to: words}
  - copy: {from: halves, to: {buffer: words, offset: 4}}
  - copy: {from: long, to: {buffer: words, offset: 12}}
  - copy: {from: cleared, to: {buffer: words, offset: 28}}
expect:
  - {buffer: words, values: [0xfbfdff01, 0xfc003c00, 0x7bff2e66, 0xffffffff, 0xffffffff, 1, 0x80000000, 1, 0x200000, 1, 0x200000]}
  - {buffer: odd, after: sevens, min: 7, max: 7}
  - {buffer: odd, offset: 4, values: [255, 255, 255]}
  - {buffer: untouched, max: 0}
  - {buffer: halves, values: [1, -.inf, 0.1, 65504], tolerance: 0}
  - {buffer: counted, values: [-9007199254740993, 0, 9007199254740993]}
  - {buffer: long, min: 9223372036854775809}
  - {buffer: doubles, values: [0.1, 0.1], tolerance: 0}
  - {buffer: doubles, values: [0.101, 0.099], relative: 0.02}

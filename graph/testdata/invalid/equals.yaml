images:
  stack: {size: [2, 2], layers: 2, mips: 2}
buffers:
  numbers: {count: 4}
passes:
  - clear: {image: stack}
  - compute: {groups: 1, shader: trace.rgen}
  - compute: {groups: 1, shader: "\nvoid main() {}", defines: {TWO WORDS: 1}}
expect:
  - {image: stack, layer: 1, equals: {image: stack, layer: 1}}
  - {image: stack, layer: 1, equals: {image: stack, layer: 2}}
  - {image: stack, layer: 1, equals: {image: stack, mip: 1, layer: 0}}
  - {buffer: numbers, equals: {image: stack}}

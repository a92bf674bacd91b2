includes:
  light: |
    float light() {
      return ambient;
    }
  ring: |
    #include "ring"
images:
  transient: {on_resize: keep}
  two: {format: rg8}
  depth: {format: d16_unorm}
  halves: {format: r16f}
  floats: {format: r32f}
buffers:
  words: {type: uint, count: 2}
passes:
  - clear: {buffer: words, offset: 1}
  - clear: {buffer: words, offset: 4, size: 8}
  - clear: {image: floats, offset: 4}
  - clear: {image: two}
  - clear: {image: depth}
  - copy: {from: depth, to: halves}
  - copy: {from: depth, to: floats}
  - compute: {groups: 1, shader: "#include \"light\"\nvoid main() {}"}
  - compute: {groups: 1, shader: "#include \"ligt\"\nvoid main() {}"}
  - compute: {groups: 1, shader: "#include \"ring\"\nvoid main() {}"}
expect:
  - {image: two, channels: gb, min: 0}
  - {image: two, channels: g, color: [0, 0]}
  - {image: two, color: [0, 0], tolerance: [0, 0, 0]}
  - {image: depth, depth: 1, channels: r}
  - {buffer: words, values: [0], tolerance: [0, 1]}

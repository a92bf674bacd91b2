images:
  source: {format: r8g8b8a8_unorm, persistent: true}
  wide: {format: r16g16b16a16_sfloat}
  target: {format: r8g8b8a8_unorm}
buffers:
  one: {type: uint, count: 1}
  two: {type: uint, count: 2}
passes:
  - compute: {shader: ../shaders/store.comp, bind: {source: source, target: wide, Counts: two}, over: wide}
  - compute: {shader: ../shaders/store.comp, bind: {source: source, target: target, Counts: one}}
  - compute: {shader: ../shaders/store.comp, bind: {source: two, target: {image: target, filter: nearest}}, indirect: two}
  - compute: {shader: ../shaders/tint.frag, groups: 1}
expect:
  - {buffer: two, offset: 1, values: [0, 0]}
  - {image: source, pixel: [640, 0], color: [0, 0, 0]}
  - {image: source, depth: 1}
  - {image: source}
  - {image: source, golden: computes.yaml}

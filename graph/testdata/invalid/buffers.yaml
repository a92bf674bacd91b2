images: {small: {size: [2, 2]}, large: {size: [3, 3]}}
buffers:
  narrow: {type: uint8, data: [256]}
  long: {type: int64, count: 1, fill: 9223372036854775808}
  climbs: {type: int8, count: 200, series: {}}
  halved: {type: uint, count: 2, series: {step: 0.5}}
  both: {count: 2, fill: 1, series: {}}
  vast: {type: double, count: 200000000}
  loose: {elements: 4}
  stars: {elements: [{mas: 1}, {at: [1, 2]}, {kind: -1}, {mass: time}, 3]}
  words: {type: uint, count: 16}
  bytes: {type: uint8, count: 2}
passes:
  - compute:
      name: move
      over: words
      bind: {Stars: stars, Quads: words}
      shader: |
        struct Star { vec3 at; float mass; uint kind; };
        layout(binding = 0) buffer Stars { Star stars[]; };
        layout(binding = 1) buffer Quads { uvec4 quads[]; };
        void main() { quads[0].x = stars[0].kind; }
  - clear: {name: start, once: true, buffer: words}
  - clear: {buffer: bytes, value: -1}
  - clear: {name: early, image: small}
  - clear: {image: large}
expect:
  - {buffer: words, equals: bytes}
  - {buffer: words, equals: words}
  - {buffer: words, min: 2, max: 1}
  - {buffer: words, offset: 16, max: 1}
  - {buffer: words, values: [.nan]}
  - {buffer: words, golden: words.yaml}
  - {buffer: words, max: 1, after: mvoe}
  - {buffer: words, max: 1, after: start, frame: 1}
  - {buffer: words, offset: 4, elements: [[1, 2, 3, 4]]}
  - {image: small, equals: large}
  - {image: large, after: early, max: 1}

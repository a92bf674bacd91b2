window: {size: [64, 64]}
x-image: &image {format: r16g16b16a16_sfloat}
images: {a: *image, b: *image, c: *image, d: *image, unused: *image}
passes:
  - clear: {image: a, color: [0, 0, 0]}
  - clear: {image: unused, color: [0, 0, 0]}
  - draw: {color: b, fragment: ../shaders/sample.frag, bind: {source: a}}
  - draw: {color: c, fragment: ../shaders/sample.frag, bind: {source: b}}
  - blit: {from: c, to: d}
  - draw: {name: show, fragment: ../shaders/sample.frag, bind: {source: d}}
  - present

widow: {size: [64, 64]}
name: one
name: two
device:
  limits: {maxImageDimension2d: 4096}
images:
  a: {format: r8_unorm, samples:4}
passes:
  - clear:
    color: [1, 0, 0]
  - clear: {color: [1, 0, 0]}
    present:
  - copy: {from: a}
  - copy: {form: a, to: b}
  - drw: {}
  - {}

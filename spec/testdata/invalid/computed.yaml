params: {n: 5, pulse: sin(time), tint: [1, 0, 0, 0, 0], look: {a: 1}, ring: ring + 1}
images:
  a: {size: [n / 2, n - 5], scale: pulse}
  b: {size: target_size / 2, mips: m}
  c: {scale: tint, samples: n, mips: puls}
  d: {size: 640x480, mips: ring}
passes:
  - clear: {color: tint, if: look}
  - clear: {color: red, if: n >}
  - clear: {colour: [1, 0, 0], if: false}
  - clear:
      if: ! n
  - clear:
      if: !n

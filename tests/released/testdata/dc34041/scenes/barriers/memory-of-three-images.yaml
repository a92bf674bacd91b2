# The second image is smaller than the first, so the third must wait for the first through it.
window: {size: [8, 8]}
images:
  first: {format: d32_sfloat}
  second: {format: r8_unorm}
  third: {format: r32_uint}
buffers:
  out: {size: 512}
passes:
  - draw: {bind: {marks: out}, depth: first, vertex: shaders/mark.vert, vertices: 3}
  - clear: {color: [0.75], image: second}
  - copy: {from: second, to: out}
  - clear: {color: [4], image: third}
  - draw: {bind: {src: third}, fragment: shaders/usample.frag}
  - present: {}

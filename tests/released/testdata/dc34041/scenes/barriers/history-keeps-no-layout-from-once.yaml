# A layout chosen once stayed with one of the two memories, so every other frame found the wrong one.
window: {size: [8, 8]}
images:
  state: {format: r32_uint, history: true}
passes:
  - barrier: {image: state, once: true}
  - compute: {bind: {dst: state}, shader: shaders/bump.comp, over: state, once: true}

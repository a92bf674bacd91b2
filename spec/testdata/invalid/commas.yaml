params:
  speed: 0,5
  tint: [0,5, 0,25, 1]
images:
  half: {format: r8_unorm, scale: 0,5}
passes:
  - clear: {color: [1,0, 0,8, 0,4]}
  - clear: {color: [0,5, 0, 1]}
  - draw: {fragment: a.frag, uniforms: {model: rotate(time, vec3(0, 1, 0)), tint: [max(1, 2), 0, 0]}}
  - draw:
      fragment: a.frag
      uniforms:
        tint: #ff0000
  - clear: {color: [0.3,0.1,1,1]}   # no slip

# Stereo by multiview: one draw fills a layer for each eye. A second mixes them for red and cyan glasses.
# On a stereo display, give the swapchain "array_layers: 2" and make it the first draw's target.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:   # try --set glasses=false, for the side-by-side picture that a 3D television takes
  glasses: true
  apart: 0.22   # the distance between the eyes
  focus: 6      # what is this far away lies in the screen
  view: look_at(vec3(0, 1.5, focus), vec3(0), vec3(0, 1, 0))
  projection: perspective(radians(36), aspect, 1, 30)

images:
  eyes: {layers: 2, format: r8g8b8a8_srgb}
  depth: {layers: 2, format: [d32_sfloat, d16_unorm]}

meshes:
  ball: {shape: sphere}
  box: {shape: cube}
  knot: {file: assets/knot.obj}

passes:
  - draw:
      name: both eyes
      views: 2
      color: {image: eyes, clear: "#14161c"}
      depth: {image: depth, clear: 1}
      cull: back
      vertex: shaders/stereo.vert
      fragment: shaders/matte.frag
      uniforms: {tint: [0.8, 0.8, 0.8]}
      objects:
        - {mesh: knot, uniforms: {model: "rotate(0.3 * time, vec3(0, 1, 0)) * scale(vec3(2.4))"}}
        - {mesh: ball, uniforms: {model: "translate(vec3(-1.1, -0.1, 2.2)) * scale(vec3(0.6))"}}
        - {mesh: box, uniforms: {model: "translate(vec3(3, 0, -5)) * rotate(0.7, vec3(1, 1, 0)) * scale(vec3(1.4))"}}
  - draw: {name: combine, fragment: shaders/stereo.frag, constants: {glasses: glasses}, bind: {eyes: eyes}}
  - present

expect:
  - {pixel: [64, 355], color: "#14dfdd", tolerance: 0.04}   # the near ball: only the right eye sees it here
  - {pixel: [175, 355], color: "#74161c", tolerance: 0.04}   # and only the left eye here
  - {pixel: [462, 122], color: "#b6161c", tolerance: 0.04}   # the far box is shifted the other way

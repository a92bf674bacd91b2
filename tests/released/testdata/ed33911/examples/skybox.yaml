# A sky in a cube map, and objects that reflect it. A compute pass paints the six faces once.
# To see one: vkrun render --image sky --layer 4
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:
  eye: vec3(6 * sin(0.15 * time), 0.7, 6 * cos(0.15 * time))
  view: look_at(eye, vec3(0, 0.2, 0), vec3(0, 1, 0))
  projection: perspective(radians(42), aspect, 0.1, 50)

images:
  sky: {type: cube, size: [384, 384], format: r16g16b16a16_sfloat, mips: true, persistent: true}
  depth: {format: [d32_sfloat, d16_unorm]}

meshes:
  ball: {shape: sphere}
  knot: {file: assets/knot.obj}

passes:
  - compute: {name: paint the sky, once: true, shader: shaders/sky-paint.comp, bind: {sky: sky}, over: sky}
  - mipmaps: {image: sky, once: true}   # the smaller levels are blurred reflections
  - draw:
      name: sky
      fragment: shaders/sky.frag
      bind: {sky: sky}
      uniforms: {unproject: inverse(projection * view)}
  - draw:
      name: mirrors
      color: swapchain
      depth: {image: depth, clear: 1}
      cull: back
      vertex: shaders/mesh.vert
      fragment: shaders/mirror.frag
      bind: {sky: sky}
      objects:
        - {mesh: ball, uniforms: {model: "translate(vec3(-1.45, 0.2, 0)) * scale(vec3(2.3))", tint: [0.9, 0.9, 0.9], blur: 0}}
        - {mesh: knot, uniforms: {model: "translate(vec3(1.4, 0.2, 0)) * scale(vec3(2.5))", tint: [1, 0.68, 0.25], blur: 4}}
  - present

expect:
  - {pixel: [385, 48], color: "#ffffff", tolerance: 0.04}   # the sun
  - {pixel: [60, 115], color: "#4b3f59", tolerance: 0.04}   # a hill
  - {pixel: [165, 300], color: "#25407c", tolerance: 0.04}   # the ball reflects the lake behind the camera
  - {pixel: [470, 335], color: "#857062", tolerance: 0.04}   # the knot, in gold

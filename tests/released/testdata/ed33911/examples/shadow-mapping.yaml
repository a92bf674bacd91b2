# Shadows in two passes. The first draws depth alone, as the sun sees it. The second asks, for each
# pixel, whether the sun saw something nearer. To see the map: vkrun render --image shadow
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:
  sun: vec3(-6, 6, 3 * cos(0.4 * time))
  sunView: look_at(sun, vec3(0), vec3(0, 1, 0))
  sunProjection: ortho(-4, 4, -4, 4, 1, 20)   # the sun's rays are parallel
  knotPlace: translate(vec3(-0.7, 1.25, 0)) * rotate(0.3 * time - 0.5, vec3(0, 1, 0)) * scale(vec3(2.4))
  boxPlace: translate(vec3(1.7, 0.7, -1.7)) * rotate(0.5, vec3(0, 1, 0)) * scale(vec3(0.9, 1.4, 0.9))
  ballPlace: translate(vec3(0.6, 0.5, 1.8))

images:
  shadow: {format: [d32_sfloat, d16_unorm], size: [1024, 1024]}
  depth: {format: [d32_sfloat, d16_unorm]}

meshes:
  floor: {shape: plane}
  box: {shape: cube}
  ball: {shape: sphere}
  knot: {file: assets/knot.obj}

passes:
  - draw:
      name: shadow map
      depth: {image: shadow, clear: 1, bias: [2, 2]}   # the bias keeps a surface from shadowing itself
      vertex: shaders/mesh.vert
      uniforms: {view: sunView, projection: sunProjection}
      objects:
        - {mesh: knot, uniforms: {model: knotPlace}}
        - {mesh: box, uniforms: {model: boxPlace}}
        - {mesh: ball, uniforms: {model: ballPlace}}
  - draw:
      name: lit
      color: {image: swapchain, clear: "#14161c"}
      depth: {image: depth, clear: 1}
      cull: back
      vertex: shaders/mesh.vert
      fragment: shaders/shadowed.frag
      uniforms:
        view: look_at(vec3(1.5, 5, 7.5), vec3(0.4, 0.7, 0), vec3(0, 1, 0))
        projection: perspective(radians(32), aspect, 1, 100)
      bind:
        shadowMap: {image: shadow, wrap: clamp_to_border, border: opaque_white}   # outside the map is lit
      objects:
        - {mesh: knot, uniforms: {model: knotPlace, tint: [0.85, 0.16, 0.09]}}
        - {mesh: box, uniforms: {model: boxPlace, tint: [0.05, 0.5, 0.43]}}
        - {mesh: ball, uniforms: {model: ballPlace, tint: [0.95, 0.55, 0.1]}}
        - {mesh: floor, uniforms: {model: scale(vec3(100)), tint: [0.8, 0.76, 0.72]}}
  - present

expect:
  - {pixel: [80, 401], color: "#e8d9cd", tolerance: 0.02}    # the floor in the sun
  - {pixel: [413, 394], color: "#798399", tolerance: 0.02}   # in the ball's shadow
  - {pixel: [540, 215], color: "#798399", tolerance: 0.02}   # in the box's
  - {rect: [296, 346, 8, 8], color: "#ffc455", tolerance: 0.04}   # the ball does not shadow its own lit side

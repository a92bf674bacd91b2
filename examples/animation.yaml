# An animated glTF model and its shadow. vkrun moves the vertices before either draw, so the shaders know nothing of it.
# To see the passes that it adds: vkrun plan
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

meshes:
  octopus: {file: assets/octopus.glb, animation: dance, time: speed * time}
  floor: {shape: plane}

images:
  shadow: {format: [d32_sfloat, d16_unorm], size: [1024, 1024]}
  depth: {format: [d32_sfloat, d16_unorm]}

camera: {eye: [1.2, 2.4, 5.4], target: [0.15, 0.8, 0], fov: 32, near: 0.5, far: 100}   # drag to look around

params:   # try --set speed=0.2
  speed: 1
  sun: vec3(-5, 6.5, 3.5)
  sunView: look_at(sun, vec3(0, 0.7, 0), vec3(0, 1, 0))
  sunProjection: ortho(-2.6, 2.6, -2.6, 2.6, 4, 14)

passes:
  - draw:
      name: shadow map
      depth: {image: shadow, clear: 1, bias: [2, 3]}
      mesh: octopus
      vertex: shaders/textured.vert
      uniforms: {camera: sunProjection * sunView, model: mat4(1)}
  - draw:
      name: lit
      color: {image: swapchain, clear: "#0b2530"}
      depth: {image: depth, clear: 1}
      cull: back
      vertex: shaders/textured.vert
      fragment: shaders/seabed.frag
      uniforms: {camera: projection * view, eye: "(inverse(view) * vec4(0, 0, 0, 1)).xyz", sunCamera: sunProjection * sunView}
      bind:
        shadowMap: {image: shadow, wrap: clamp_to_border, border: opaque_white}
      objects:
        - {mesh: octopus, uniforms: {model: mat4(1)}}   # its materials give the colours and the textures
        - {mesh: floor, uniforms: {model: scale(vec3(60)), base_color: [0.16, 0.42, 0.42, 1], roughness: 1}}
  - present

expect:
  - {pixel: [129, 221], color: "#cc6b3f", tolerance: 0.06}             # an arm
  - {pixel: [495, 366], color: "#6aa7a6", tolerance: 0.02}             # the floor in the sun
  - {pixel: [129, 221], color: "#305457", tolerance: 0.02, frame: 8}   # the arm has moved on,
  - {pixel: [495, 366], color: "#316171", tolerance: 0.02, frame: 8}   # and a shadow has come

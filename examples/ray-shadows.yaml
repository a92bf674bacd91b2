# An ordinary draw, whose fragment shader casts rays at the sun. There is no shadow map, so the shadows are as fine as the
# lattice, and soften with distance. vkrun builds the acceleration structure, and again in each frame for what moves.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}
camera: {eye: [3.2, 3.6, 7.2], target: [0, 0.9, 0], fov: 36}

params:   # try --set sun_size=0.1 --set rays=32
  sun: normalize(vec3(-0.45 + 0.3 * sin(0.3 * time), 0.62, -1))
  sun_size: 0.008
  rays: 6
  latticePlace: translate(vec3(-0.6, 0, -2)) * scale(vec3(3.2))
  knotPlace: translate(vec3(-0.6, 1.05, 0.1)) * rotate(0.4 * time + 0.5, vec3(0, 1, 0)) * scale(vec3(2))
  ballPlace: translate(vec3(1.5, 0.55 + 0.3 * (1 - cos(2 * time)), 0.5)) * scale(vec3(1.1))

images:
  samples: {format: swapchain, samples: 4}
  depth: {format: [d32_sfloat, d16_unorm], samples: 4}

meshes:
  floor: {shape: plane}
  ball: {shape: sphere}
  knot: {file: assets/knot.obj}
  lattice: {file: assets/lattice.glb}   # two triangles, and a texture whose alpha is a mask

acceleration_structures:
  world:
    instances:
      - {mesh: lattice, transform: latticePlace}
      - {mesh: knot, transform: knotPlace}
      - {mesh: ball, transform: ballPlace}

passes:
  - draw:
      name: lit
      color: {image: samples, clear: "#1d2233", resolve: swapchain}
      depth: {image: depth, clear: 1}
      alpha_to_coverage: true
      vertex: shaders/ray-shadows.vert
      fragment: shaders/ray-shadows.frag
      bind: {hit_world: world}
      objects:
        - {mesh: knot, uniforms: {model: knotPlace, tint: [0.85, 0.16, 0.09]}}
        - {mesh: ball, uniforms: {model: ballPlace, tint: [0.05, 0.5, 0.43]}}
        - {mesh: lattice, uniforms: {model: latticePlace, tint: [0.75, 0.45, 0.16]}}
        - {mesh: floor, uniforms: {model: scale(vec3(60)), tint: [0.8, 0.76, 0.72]}}
  - present

expect:
  - {pixel: [100, 300], color: "#f7dbc4", tolerance: 0.02}   # the floor in the sun
  - {pixel: [450, 420], color: "#5b6580", tolerance: 0.02}   # in the ball's shadow
  - {pixel: [200, 430], color: "#5b6580", tolerance: 0.02}   # in the knot's
  - {pixel: [72, 385], color: "#f6dac3", tolerance: 0.1}     # behind a hole in the lattice

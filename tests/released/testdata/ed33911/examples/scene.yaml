# A small world: a camera that circles it, and several objects in one pass.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:
  orbit: 0.6 + 0.2 * time
  view: look_at(vec3(8 * sin(orbit), 4.4, 8 * cos(orbit)), vec3(0, 0.15, 0), vec3(0, 1, 0))
  projection: perspective(radians(35), aspect, 1, 30)
  green: [0.03, 0.36, 0.25]

images:
  depth: {format: [d32_sfloat, d16_unorm]}

meshes:
  box: {shape: cube}
  ball: {shape: sphere}
  pine: {file: assets/pine.obj}

passes:
  - draw:
      color: {image: swapchain, clear: "#14161c"}
      depth: {image: depth, clear: 1}
      cull: back
      vertex: shaders/mesh.vert
      fragment: shaders/matte.frag
      objects:   # read each model matrix from the right: scale, then rotate, then translate
        # The ground, and the snow on it.
        - {mesh: box, uniforms: {tint: [0.2, 0.11, 0.1], model: "translate(vec3(0, -0.4, 0)) * scale(vec3(3.8, 0.5, 3.8))"}}
        - {mesh: box, uniforms: {tint: [0.78, 0.8, 0.84], model: "translate(vec3(0, -0.08, 0)) * scale(vec3(4, 0.16, 4))"}}
        # A cabin: walls, roof and door.
        - {mesh: box, uniforms: {tint: [0.8, 0.13, 0.08], model: "translate(vec3(0.6, 0.4, -0.3)) * scale(vec3(1.2, 0.8, 1.3))"}}
        - {mesh: box, uniforms: {tint: [0.08, 0.11, 0.2], model: "translate(vec3(0.6, 0.8, -0.3)) * rotate(pi / 4, vec3(0, 0, 1)) * scale(vec3(0.85, 0.85, 1.28))"}}
        - {mesh: box, uniforms: {tint: [1.0, 0.7, 0.2], model: "translate(vec3(0.6, 0.27, 0.35)) * scale(vec3(0.3, 0.54, 0.04))"}}
        # A snowman.
        - {mesh: ball, uniforms: {tint: [0.9, 0.9, 0.9], model: "translate(vec3(0.3, 0.2, 1.4)) * scale(vec3(0.5))"}}
        - {mesh: ball, uniforms: {tint: [0.9, 0.9, 0.9], model: "translate(vec3(0.3, 0.55, 1.4)) * scale(vec3(0.32))"}}
        - {mesh: box, uniforms: {tint: [0.08, 0.11, 0.2], model: "translate(vec3(0.3, 0.76, 1.4)) * scale(vec3(0.16))"}}
        # One OBJ mesh, four times.
        - {mesh: pine, uniforms: {tint: green, model: "translate(vec3(-1.1, 0, -1.1)) * scale(vec3(2.1))"}}
        - {mesh: pine, uniforms: {tint: green * 1.4, model: "translate(vec3(-1.3, 0, 0.2)) * scale(vec3(1.6))"}}
        - {mesh: pine, uniforms: {tint: green, model: "translate(vec3(-1.1, 0, 1.35)) * scale(vec3(1.2))"}}
        - {mesh: pine, uniforms: {tint: green * 1.4, model: "translate(vec3(1.45, 0, -1.5)) * scale(vec3(1.4))"}}
  - present

expect:
  - {pixel: [346, 255], color: "#deba69", tolerance: 0.02}   # the door
  - {pixel: [297, 157], color: "#278675", tolerance: 0.02}   # the tallest pine
  - {pixel: [321, 196], color: "#444f69", tolerance: 0.02}   # the roof, in front of it
  - {pixel: [376, 340], color: "#e3e3ea", tolerance: 0.02}   # snow

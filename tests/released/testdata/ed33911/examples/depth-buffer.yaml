# Three boards that pass through each other, so that no order of drawing could be right.
# The depth buffer remembers how far away each pixel is, and lets only nearer ones replace it.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:   # these fill the shader's members of the same name
  view: look_at(vec3(3, 2.4, 3.8), vec3(0), vec3(0, 1, 0)) * rotate(0.4 * time, vec3(0, 1, 0))
  projection: perspective(radians(38), aspect, 1, 20)

images:
  depth: {format: [d32_sfloat, d16_unorm]}   # the first that the device has; as large as the window

meshes:
  board: {shape: cube}

passes:
  - draw:
      color: {image: swapchain, clear: "#14161c"}
      depth: {image: depth, clear: 1, compare: less}   # 1 is the far plane; try compare: always
      cull: back
      vertex: shaders/mesh.vert
      fragment: shaders/matte.frag
      mesh: board
      objects:
        - uniforms: {tint: [1.0, 0.58, 0.14], model: "scale(vec3(3, 0.08, 1.85))"}
        - uniforms: {tint: [0.9, 0.2, 0.12], model: "scale(vec3(1.85, 3, 0.08))"}
        - uniforms: {tint: [0.06, 0.85, 0.65], model: "scale(vec3(0.08, 1.85, 3))"}
  - present

expect:
  - {pixel: [388, 321], color: "#fec568", tolerance: 0.02}   # yellow, drawn first, hides red
  - {pixel: [290, 291], color: "#fec568", tolerance: 0.02}   # and green
  - {pixel: [388, 216], color: "#d36952", tolerance: 0.02}   # but here red hides yellow
  - {image: depth, pixel: [0, 0], depth: 1}

# Blinn-Phong lighting: ambient light, diffuse light where a surface faces a lamp, and a highlight.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:   # try --set ambient=0.5
  eye: [0, 2.2, 7]
  view: look_at(eye, vec3(0, 1.15, 0), vec3(0, 1, 0))
  projection: perspective(radians(34), aspect, 1, 100)
  lamp: vec3(-2.5 * cos(0.7 * time), 4, 3.5)
  lampColor: [23, 20, 17]
  fill: [4, 3, -1]
  fillColor: [3, 6, 11]
  ambient: [0.07, 0.08, 0.12]

images:
  depth: {format: [d32_sfloat, d16_unorm]}

meshes:
  floor: {shape: plane}
  ball: {shape: sphere}
  knot: {file: assets/knot.obj}

passes:
  - draw:
      color: {image: swapchain, clear: "#090c16"}
      depth: {image: depth, clear: 1}
      cull: back
      vertex: shaders/mesh.vert
      fragment: shaders/blinn-phong.frag
      objects:
        - mesh: knot
          uniforms:
            tint: [0.85, 0.15, 0.08]
            shininess: 90
            model: translate(vec3(0, 1.45, 0)) * rotate(0.5 * time, vec3(0, 1, 0)) * scale(vec3(2.8))
        # From dull to polished.
        - {mesh: ball, uniforms: {tint: [0.03, 0.45, 0.38], shininess: 16, model: "translate(vec3(-1.7, 0.5, 0.7))"}}
        - {mesh: ball, uniforms: {tint: [0.95, 0.55, 0.1], shininess: 300, model: "translate(vec3(1.7, 0.5, 0.7))"}}
        - {mesh: floor, uniforms: {tint: [0.05, 0.06, 0.09], shininess: 2, model: "scale(vec3(100))"}}
  - present

expect:
  - {pixel: [507, 316], color: "#ffffff", tolerance: 0.03}   # the polished ball's highlight
  - {pixel: [532, 346], color: "#a77d36", tolerance: 0.03}   # its diffuse colour
  - {pixel: [113, 380], color: "#07353c", tolerance: 0.03}   # the dull ball's underside: ambient alone

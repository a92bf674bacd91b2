# One world in two windows: through the camera, and as a map. Resize, minimise or close the map, and the
# other goes on. Without a display the map is an image: vkrun render --image map
window: {position: [60, 80]}
windows:
  map: {title: From above, size: [320, 320], position: [720, 80]}
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:
  walker: vec3(3.2 * sin(0.4 * time + 0.5), 0.9, 3.2 * cos(0.4 * time + 0.5))

images:
  depth: {format: [d32_sfloat, d16_unorm]}
  mapDepth: {format: [d32_sfloat, d16_unorm], follows: map}   # it has the map's size, whatever that becomes

meshes:
  box: {shape: cube}
  ball: {shape: sphere}
  pine: {file: assets/pine.obj}

passes:
  - draw:
      name: through the camera
      color: {image: swapchain, clear: "#14161c"}
      depth: {image: depth, clear: 1}
      cull: back
      vertex: shaders/mesh.vert
      fragment: shaders/matte.frag
      uniforms:
        view: look_at(walker, vec3(0, 0.7, 0), vec3(0, 1, 0))
        projection: perspective(radians(55), aspect, 0.3, 30)
      objects: &world
        - {mesh: box, uniforms: {tint: [0.78, 0.8, 0.84], model: "translate(vec3(0, -0.1, 0)) * scale(vec3(7.4, 0.2, 7.4))"}}
        - {mesh: box, uniforms: {tint: [0.8, 0.13, 0.08], model: "translate(vec3(0.8, 0.4, -0.4)) * scale(vec3(1.1, 0.8, 1.1))"}}
        - {mesh: pine, uniforms: {tint: [0.03, 0.36, 0.25], model: "translate(vec3(-0.9, 0, -1)) * scale(vec3(2.1))"}}
        - {mesh: pine, uniforms: {tint: [0.05, 0.5, 0.35], model: "translate(vec3(-0.8, 0, 0.8)) * scale(vec3(1.3))"}}
        # The camera itself. From inside, only its back faces could be seen, and they are culled.
        - {mesh: ball, uniforms: {tint: [1.0, 0.55, 0.1], model: "translate(walker) * scale(vec3(0.45))"}}
  - draw:
      name: from above
      color: {image: map, clear: "#14161c"}
      depth: {image: mapDepth, clear: 1}
      cull: back
      vertex: shaders/mesh.vert
      fragment: shaders/matte.frag
      uniforms:
        view: look_at(vec3(0, 12, 0), vec3(0), vec3(0, 0, -1))
        projection: perspective(radians(38), target_size.x / target_size.y, 1, 30)   # aspect is the main window's
      objects: *world
  - present   # both windows, in one vkQueuePresentKHR

expect:
  - {pixel: [440, 300], color: "#c95644", tolerance: 0.02}               # the red box's front
  - {image: map, pixel: [193, 143], color: "#e66250", tolerance: 0.02}   # its top
  - {image: map, pixel: [224, 277], color: "#f8bd5f", tolerance: 0.08}   # the camera

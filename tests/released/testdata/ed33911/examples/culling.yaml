# Culling on the GPU. A compute pass lists the trees that a walker can see, and counts them into a draw
# command, so the CPU never learns how many there are. The picture is from above, to show what is left out.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:   # try --set above=false
  above: true
  side: 40   # trees along each edge of the wood
  walker: vec3(0, 1.6, 9)
  gaze: look_at(walker, walker + vec3(sin(0.7 * sin(0.4 * time) + 0.25), -0.1, -1), vec3(0, 1, 0))
  sight: perspective(radians(45), 4 / 3, 0.5, 20) * gaze
  overview: perspective(radians(38), aspect, 1, 100) * look_at(vec3(-5, 17, 21), vec3(2, 0, 0), vec3(0, 1, 0))
  camera: "above ? overview : sight"

images:
  depth: {format: [d32_sfloat, d16_unorm]}

buffers:
  seen: {count: 4 * side * side}   # x, z, size and shade of each tree
  command: {type: uint, count: 4}   # a VkDrawIndirectCommand

passes:
  - clear: {buffer: command}
  - compute: {name: cull, shader: shaders/cull.comp, groups: [ceil(side / 8), ceil(side / 8)], bind: {Seen: seen, Command: command}}
  - draw:
      name: ground
      fragment: shaders/cull-ground.frag
      uniforms: {unproject: inverse(camera)}
  - draw:
      name: trees
      color: swapchain
      depth: {image: depth, clear: 1}
      indirect: command
      attributes: {tree: {buffer: seen, per: instance}}
      vertex: shaders/tree.vert
      fragment: shaders/color.frag
  - present

expect:
  - {buffer: command, values: [72, 264, 0, 0]}   # 264 trees of 1,600
  - {pixel: [60, 420], color: "#1d2535", tolerance: 0.04}   # no tree stands where the walker cannot see

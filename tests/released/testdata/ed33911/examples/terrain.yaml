# A tessellated landscape. The draw has only 256 flat patches: the control shader says how finely
# to cut each, by its distance, and the evaluation shader lifts the new vertices.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:   # try --set wires=true --set detail=40
  wires: false
  detail: 150
  eye: vec3(7 * sin(0.05 * time), 2.4, 7 * cos(0.05 * time))
  camera: perspective(radians(40), aspect, 0.1, 30) * look_at(eye, vec3(0, 0.6, 0), vec3(0, 1, 0))
  haze: vec3(0.5, 0.62, 0.8)

images:
  heights: {size: [512, 512], format: r16g16b16a16_sfloat, persistent: true}   # the normal, and the height in alpha
  depth: {format: [d32_sfloat, d16_unorm]}

passes:
  - compute: {name: raise mountains, once: true, shader: shaders/terrain.comp, bind: {heights: heights}, over: heights}
  - draw: &land
      if: not wires
      color: {image: swapchain, clear: haze}
      depth: {image: depth, clear: 1}
      vertices: 4
      instances: 256
      vertex: shaders/terrain.vert
      tess_control: shaders/terrain.tesc
      tess_evaluation: shaders/terrain.tese
      fragment: shaders/terrain.frag
      bind: {heights: heights}
  - draw: {<<: *land, if: wires, polygon: line}
  - present

expect:
  - {pixel: [100, 30], color: "#bccee7", tolerance: 0.04}   # the sky
  - {pixel: [400, 420], color: "#35677b", tolerance: 0.04}   # the lake
  - {pixel: [250, 130], color: "#8593a5", tolerance: 0.04}   # a snowy peak, which only tessellation raises

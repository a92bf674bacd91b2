# Deferred shading: note each pixel's surface in a G-buffer, then light it once, with 32 lights. Bloom follows.
# The G-buffer never leaves its render pass. "vkrun plan" shows the subpasses, the barriers, and which images share memory.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:   # try --set glow=0
  exposure: 1.5
  glow: 0.7
  eye: vec3(8 * sin(0.5 + 0.08 * time), 4.2, 8 * cos(0.5 + 0.08 * time))
  view: look_at(eye, vec3(0, 0.9, 0), vec3(0, 1, 0))
  projection: perspective(radians(36), aspect, 1, 40)
  camera: projection * view

images:
  albedo: {format: r8g8b8a8_srgb}   # colour, with gloss in alpha
  normals: {format: r16g16b16a16_sfloat}
  depth: {format: [d32_sfloat, d16_unorm]}
  hdr: {format: r16g16b16a16_sfloat}   # holds light brighter than 1
  glowing: {format: r16g16b16a16_sfloat}

buffers:
  lights: {count: 256}   # 32 lights of 8 floats

meshes:
  box: {shape: cube}
  knot: {file: assets/knot.obj}

passes:
  - compute: {name: move lights, shader: shaders/lights.comp, bind: {Lights: lights}, groups: [1, 1, 1]}

  - draw:
      name: g-buffer
      color: [{image: albedo, clear: [0, 0, 0, 0]}, {image: normals, clear: [0, 0, 0, 0]}]
      depth: {image: depth, clear: 1}
      cull: back
      vertex: shaders/gbuffer.vert
      fragment: shaders/gbuffer.frag
      objects:
        - mesh: knot
          uniforms:
            tint: [0.9, 0.9, 0.9]
            gloss: 1
            columns: 1
            model: translate(vec3(0, 1.75, 0)) * rotate(0.3 * time, vec3(0, 1, 0)) * scale(vec3(2.8))
        - mesh: box
          instances: 441
          uniforms:
            tint: [0.3, 0.3, 0.33]
            gloss: 0.01
            columns: 21
            model: translate(vec3(0, -1, 0)) * scale(vec3(0.74, 2, 0.74))

  - draw:
      name: lighting
      color: hdr
      fragment: shaders/lighting.frag
      bind: {albedo: albedo, normals: normals, depth: depth, Lights: lights}   # as input attachments
      uniforms: {unproject: inverse(camera)}

  - draw:
      name: bulbs
      color: hdr
      depth: {image: depth, write: false}   # the G-buffer's depth hides those behind things
      vertex: shaders/bulb.vert
      fragment: shaders/color.frag
      topology: triangle_strip
      vertices: 16
      instances: 32
      bind: {Lights: lights}

  - use: {file: modules/bloom.yaml, with: {source: hdr, target: glowing, strength: glow}}
  - use: {file: modules/tonemap.yaml, with: {source: glowing, target: swapchain, exposure: exposure}}
  - present

expect:
  - {buffer: lights, values: [1.6, 0.65, 0, 1, 1, 0.42, 0.08], tolerance: 0.001}   # the first light
  - {image: normals, pixel: [300, 400], color: [0, 1, 0], tolerance: 0.01}         # the top of a box
  - {pixel: [300, 400], color: "#4e5687", tolerance: 0.04}   # lit by a blue light
  - {pixel: [450, 240], color: "#7e3c45", tolerance: 0.04}   # and another by a red one
  - {image: hdr, pixel: [323, 41], color: [4.6, 8.2, 25], tolerance: 0.1}   # a bulb, far brighter than white
  - {pixel: [323, 56], color: "#3e5a9e", tolerance: 0.1}     # its bloom, against the sky
  - {pixel: [100, 30], color: "#121521", tolerance: 0.02}    # the sky without

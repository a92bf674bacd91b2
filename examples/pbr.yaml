# Physically based shading of a glTF or OBJ model, lit by an HDR panorama.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

meshes:
  model: {file: assets/trophy.glb, fit: true}   # name your own model here

images:
  sky: {file: assets/dusk.hdr, type: cube, mips: true}   # and your own panorama here
  hdr: {format: rgba16f}

params:   # try --set exposure=3
  exposure: 1.5
  eye: vec3(2.2 * sin(0.35 + 0.2 * time), 0.3, 2.2 * cos(0.35 + 0.2 * time))
  view: look_at(eye, vec3(0), vec3(0, 1, 0))
  projection: perspective(radians(34), aspect, 0.05, 20)

passes:
  - use: {file: modules/pbr.yaml, with: {model: model, sky: sky, target: hdr, view: view, projection: projection}}
  - use: {file: modules/tonemap.yaml, with: {source: hdr, target: swapchain, exposure: exposure}}
  - present

expect:
  - {pixel: [60, 20], color: "#afaac4", tolerance: 0.03}     # the sky
  - {pixel: [440, 150], color: "#684d2a", tolerance: 0.04}   # gold that reflects the ground
  - {pixel: [240, 350], color: "#5a5a6f", tolerance: 0.04}   # black slate, which reflects the sky at this angle
  - {pixel: [320, 383], color: "#6fe0e5", tolerance: 0.04}   # the emissive ring
  - {pixel: [306, 425], color: "#cf9b4e", tolerance: 0.08}   # a dot in the texture of the tiles

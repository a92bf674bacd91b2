# Physically based shading of a glTF or OBJ model, lit by an HDR panorama.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

meshes:
  model: {file: assets/trophy.glb, fit: true}   # name your own model here

images:
  sky: {file: assets/dusk.hdr, type: cube, mips: true}   # and your own panorama here
  hdr: {format: rgba16f}

# From 3 away, the corners of a fitted model stay in view however it turns. Drag to look around.
camera: {eye: [1.018, 0.405, 2.79], fov: 34, near: 0.02, far: 20}

params:   # try --set exposure=3
  exposure: 1.5
  turn: rotate(0.2 * time, vec3(0, 1, 0)) * scale(vec3(min(aspect, 1)))   # smaller in a narrow window

passes:
  - use:
      file: modules/pbr.yaml
      with: {model: model, sky: sky, target: hdr, view: view, projection: projection, transform: turn}
  - use: {file: modules/tonemap.yaml, with: {source: hdr, target: swapchain, exposure: exposure}}
  - present

expect:
  - {pixel: [60, 20], color: "#afaac4", tolerance: 0.03}     # the sky
  - {pixel: [408, 175], color: "#684d2a", tolerance: 0.04}   # gold that reflects the ground
  - {pixel: [262, 319], color: "#5a5a6f", tolerance: 0.04}   # black slate, which reflects the sky at this angle
  - {pixel: [320, 342], color: "#6fe0e5", tolerance: 0.04}   # the emissive ring
  - {pixel: [310, 371], color: "#cf9b4e", tolerance: 0.08}   # a dot in the texture of the tiles

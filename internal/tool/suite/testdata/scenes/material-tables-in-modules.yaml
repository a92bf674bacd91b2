# A module reaches a model's materials by their address, and reads its textures with one separate sampler, which repeats as the first does.
meshes:
  stripes: {file: models/stripes.gltf}
  cloud: {file: models/stripes.gltf, node: dots}
buffers:
  found: {count: 3}
passes:
  - use: {file: modules/tally-materials.yaml, with: {model: stripes, result: found}}
expect:
  - {buffer: found, values: [0.25, 1, 0.737], tolerance: 0.005}
  - {buffer: cloud.position, elements: [[0.6875, -0.5625, 0]]}

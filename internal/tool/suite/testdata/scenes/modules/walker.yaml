# Has an animated model of its own, and copies its positions.
inputs: [into]
params: {clip: 0, seconds: time}
meshes:
  body: {file: ../moving.gltf, node: skinned, animation: clip, time: seconds}
passes:
  - barrier: {buffer: into}
  - copy: {from: body.position, to: into}

# moving.gltf has two triangles, each (0, 0, 0), (1, 0, 0), (0, 1, 0). The node "moving" has none, half and all of the skinned one's
# corners. The flat one has neither normals nor tangents, and a morph target that lifts its second corner.
params: {first: 0, clip: 1, seconds: 3, speed: 1}
input:
  - {frame: 2, set: {speed: 2.5}}
  - {frame: 3, set: {seconds: 0}}
  - {frame: 4, set: {clip: 0, seconds: 2}}
meshes:
  slides: {file: moving.gltf, node: skinned, animation: true, time: speed * frame}
  backwards: {file: moving.gltf, node: skinned, animation: slide, time: -frame}
  clocked: {file: moving.gltf, node: skinned, animation: first}
  fitted: {file: moving.gltf, node: skinned, animation: slide, time: frame, fit: true}
  resting: {file: moving.gltf, node: skinned, animation: false, time: frame}
  turned: {file: moving.gltf, node: skinned, animation: clip, time: seconds}
  mirrored: {file: moving.gltf, node: skinned, animation: mirror, time: 1.5}
  lifted: {file: moving.gltf, node: flat, animation: lift, time: frame}
  both: {file: moving.gltf, animation: lift, time: 1}
passes: [{clear: {color: [0, 0, 0]}}, present]
expect:
  - {buffer: slides.position, values: [0, 0, 0, 1, 0, 0, 0, 1, 0]}
  - {buffer: slides.position, values: [0, 0, 0, 1.5, 0, 0, 1, 1, 0], frame: 1}
  - {buffer: slides.position, values: [0, 0, 0, 3.5, 0, 0, 5, 1, 0], frame: 2}
  - {buffer: slides.position, values: [0, 0, 0, 2, 0, 0, 2, 1, 0], frame: 4}   # 10 s into a loop of 8
  - {buffer: backwards.position, values: [0, 0, 0, 4.5, 0, 0, 7, 1, 0], frame: 1}
  - {buffer: clocked.position, values: [0, 0, 0, 1.025, 0, 0, 0.05, 1, 0], frame: 3, tolerance: 0.0001}
  - {buffer: fitted.position, values: [-0.5, -0.5, 0, 1.5, -0.5, 0, 1.5, 0.5, 0], frame: 2}
  - {buffer: resting.position, values: [0, 0, 0, 1, 0, 0, 0, 1, 0], frame: 2}

  - {buffer: turned.position, values: [0, 0, 0, 0.5, 0.5, 0, -1, 0, 0], frame: 2, tolerance: 0.0001}
  - {buffer: turned.normal, values: [0.6, 0, 0.8, 0.5145, 0.5145, 0.686, 0, 0.6, 0.8], frame: 2, tolerance: 0.0001}
  - {buffer: turned.tangent, values: [0.8, 0, -0.6, 1, 0.4851, 0.4851, -0.7276, 1, 0, 0.8, -0.6, 1], frame: 2, tolerance: 0.0001}
  - {buffer: turned.position, values: [0, 0, 0, 1, 0, 0, 0, 1, 0], frame: 3}
  - {buffer: turned.position, values: [0, 0, 0, 2, 0, 0, 2, 1, 0], frame: 4}

  - {buffer: mirrored.normal, values: [0.6, 0, 0.8, -0.6, 0, 0.8, -0.2425, 0, 0.9701], tolerance: 0.0001}
  - {buffer: mirrored.tangent, values: [0.8, 0, -0.6, 1, -0.8, 0, -0.6, -1, -0.9701, 0, -0.2425, -1], tolerance: 0.0001}

  - {buffer: lifted.position, values: [0, 0, 0, 1, 0, 1, 0, 1, 0], frame: 1}
  - {buffer: lifted.normal, values: [-0.7071, 0, 0.7071, -0.7071, 0, 0.7071, -0.7071, 0, 0.7071], frame: 1, tolerance: 0.0001}
  - {buffer: lifted.tangent, values: [0.7071, 0, 0.7071, 1, 0.7071, 0, 0.7071, 1, 0.7071, 0, 0.7071, 1], frame: 1, tolerance: 0.0001}
  - {buffer: both.position, values: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 1, 0]}

# The animation lifts the triangle's second corner by 1 in the first second, so at x = 0.25 it rises by 0.25.
meshes:
  lifted: {file: ../moving.gltf, node: flat, animation: lift, time: 0.5 * frame}
  posed: {file: ../moving.gltf, node: flat, animation: lift, time: 1}
acceleration_structures:
  world:
    instances:
      - {mesh: lifted, transform: "translate(vec3(0, 0, 1))"}
      - {mesh: posed, transform: "translate(vec3(2, 0, 1))"}
buffers: {found: {count: 4}}
passes:
  - compute: {shader: probe.comp, groups: 2, bind: {world: world, Found: found}}
expect:
  - {buffer: found, values: [1, 0, 1.25, 1], tolerance: 0.0001}
  - {buffer: found, values: [1.125, 0, 1.25, 1], frame: 1, tolerance: 0.0001}
  - {buffer: found, values: [1.25, 0, 1.25, 1], frame: 2, tolerance: 0.0001}

# Passes move a wall and a box between the rays. Two structures share the wall.
meshes:
  wall: {attributes: {position: [[0, 0, 1], [1, 0, 1], [0, 1, 1]]}}
  cells: {boxes: corners}
buffers:
  corners: {data: [0, 0, 0, 1, 1, 60]}
  before: {count: 4}
  after: {count: 4}
  shared: {count: 2}
acceleration_structures:
  world: {instances: [{mesh: wall}, {mesh: cells, transform: "translate(vec3(1, 0, 0))"}]}
  other: {instances: [{mesh: wall, transform: "translate(vec3(0, 0, 10))"}]}
passes:
  - compute: {shader: probe.comp, groups: 1, bind: {world: other, Found: shared}}
  - compute: {shader: probe.comp, groups: 2, bind: {world: world, Found: before}}
  - compute: {shader: push.comp, groups: 1, bind: {Positions: wall.position}}
  - compute: {shader: push.comp, groups: 1, bind: {Positions: corners}, constants: {axis: 0}}
  - compute: {shader: probe.comp, groups: 2, bind: {world: world, Found: after}}
expect:
  - {buffer: before, values: [1, 0, -1, -1]}
  - {buffer: after, values: [2, 0, 50, 1]}
  - {buffer: before, values: [2, 0, 50, 1], frame: 1}
  - {buffer: after, values: [3, 0, -1, -1], frame: 1}
  - {buffer: shared, values: [11, 0]}
  - {buffer: shared, values: [14, 0], frame: 3}

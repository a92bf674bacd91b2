# One call had the structure's barrier and the compute shader's, which takes the feature rayQuery.
meshes:
  wall: {attributes: {position: [[0, 0, 1], [2, 0, 1], [0, 2, 1]]}}
acceleration_structures:
  world: {instances: [{mesh: wall}]}
passes:
  - compute: {bind: {dst: wall.position}, groups: 1, shader: rays/push.comp}
  - build: {acceleration_structure: world}

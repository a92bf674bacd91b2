sync: manual
meshes:
  wall: {attributes: {position: [[0, 0, 1], [1, 0, 1], [0, 1, 1]]}}
buffers: {found: {count: 2}}
acceleration_structures:
  world: {instances: [{mesh: wall}]}
passes:
  - barrier: {buffer: wall.position}
  - compute: {shader: push.comp, groups: 1, bind: {Positions: wall.position}}
  - barrier: {buffer: wall.position, dst_stage: acceleration_structure_build, dst_access: shader_read}
  - barrier: {acceleration_structure: world}
  - build: world
  - barrier:
      acceleration_structure: world
      src_stage: acceleration_structure_build
      src_access: acceleration_structure_write
      dst_stage: compute_shader
      dst_access: acceleration_structure_read
  - barrier: {buffer: found}
  - compute: {shader: probe.comp, groups: 1, bind: {world: world, Found: found}}
expect:
  - {buffer: found, values: [2, 0]}
  - {buffer: found, values: [4, 0], frame: 2}

# The floor is built once, however many use it. The animated model is updated, and the sheet that a pass writes is built again.
meshes:
  floor: {shape: plane}
  panes: {file: ../../../internal/tool/suite/testdata/scenes/models/panes.gltf}
  walker: {file: ../../../internal/tool/suite/testdata/scenes/moving.gltf, node: skinned, animation: slide}
  sheet: {shape: plane}
buffers: {found: {count: 2}}
acceleration_structures:
  still: {instances: [{mesh: floor}, {mesh: floor}, {mesh: panes}]}
  lively: {instances: [{mesh: floor}, {mesh: walker}, {mesh: sheet}]}
x-probe: &probe {shader: ../../../internal/tool/suite/testdata/scenes/rays/probe.comp, groups: 1}
passes:
  - clear: {buffer: sheet.position}
  - compute: {<<: *probe, bind: {world: still, Found: found}}
  - compute: {<<: *probe, bind: {world: lively, Found: found}}

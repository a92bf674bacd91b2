params: {depth: 1, extra: false}
meshes:
  wall: {attributes: {position: [[0, 0, 1], [1, 0, 1], [0, 1, 1]]}}
  cells: {boxes: [[20, 0, 0, 21, 1, 1], [0, 0, 1, 1, 1, 60]]}
acceleration_structures:
  still:
    instances:
      - repeat: {count: 2, instances: [{mesh: wall, transform: "translate(vec3(2 * i, 0, depth + i))"}]}
      - {mesh: cells, transform: "translate(vec3(4, 0, 0))", index: 16777215}
      - {mesh: wall, transform: "translate(vec3(6, 0, 0))", mask: 2}
      - {mesh: wall, transform: "translate(vec3(8, 0, 0))", opaque: false}
      - {mesh: wall, transform: "translate(vec3(10, 0, 0))", if: extra}
  growing: {instances: {mesh: wall, transform: "scale(vec3(frame * depth))"}}   # with no volume at first
  empty: {instances: [{mesh: wall, if: extra}]}
buffers: {row: {count: 12}, grown: {count: count(cells)}, nothing: {count: 2}}
passes:
  - compute: {shader: probe.comp, groups: 6, constants: {mask: 1}, bind: {world: still, Found: row}}
  - compute: {shader: probe.comp, groups: 1, bind: {world: growing, Found: grown}}
  - compute: {shader: probe.comp, groups: 1, bind: {world: empty, Found: nothing}}
input:
  - {frame: 3, set: {depth: 5}}
  - {frame: 5, set: {extra: true}}
expect:
  - {buffer: row, values: [2, 0, 3, 1, 51, 16777215, -1, -1, -1, -1, -1, -1]}
  - {buffer: row, values: [6, 0, 7, 1], frame: 3}
  - {buffer: row, offset: 10, values: [1, 5], frame: 5}
  - {buffer: cells.boxes, elements: [{min: [20, 0, 0]}, {max: [1, 1, 60]}]}
  - {buffer: grown, values: [-1, -1]}
  - {buffer: grown, values: [2, 0], frame: 2}
  - {buffer: grown, values: [20, 0], frame: 4}
  - {buffer: nothing, values: [-1, -1], frame: 4}
  - {buffer: nothing, values: [1, 0], frame: 5}

params: {size: 0}
images: {picture: {}}
buffers:
  odd: {count: 7}
  found: {count: 4}
  backwards: {data: [0, 0, 0, 1, 1, 1, 0, 0, 2, 1, 1], count: 12}
  whole: {type: uint, count: 6}
meshes:
  wall: {shape: plane}
  inverted: {boxes: [[0, 0, 0, 1, 1, 1], [0, 2, 0, 1, 1, 1]]}
  ragged: {boxes: odd}
  pictured: {boxes: picture}
  both: {boxes: [[0, 0, 0, 1, 1, 1]], shape: cube}
  twisted: {boxes: backwards}
  integral: {boxes: whole}
  placeless: {attributes: {color: [1, 2, 3]}}
  line: {attributes: {position: [[0, 0], [1, 1]]}}
acceleration_structures:
  wall: {instances: []}
  unfit:
    instances: [{mesh: wal}, {mesh: odd}, {index: 1}, {mesh: placeless}, {mesh: line}, {mesh: line}, {mesh: inverted}]
  ranges:
    instances: [{mesh: wall, index: 16777216, mask: 256, hit_group: -1}]
  moved:
    instances:
      - {mesh: wall, transform: "vec3(1, 0, 0)"}
      - {mesh: wall, transform: "perspective(1, 1, 1, 9)"}
      - {mesh: wall, transform: "scale(vec3(1, 0, 1))"}
      - {mesh: wall, transform: "scale(vec3(size))"}
      - {mesh: wall, transform: translate(nowhere)}
  first: {instances: [{mesh: wall}, {mesh: twisted}]}
  second: {instances: [{mesh: both}]}
x-query: &query
  groups: 1
  shader: |
    #include <vkrun/query.glsl>
    layout(binding = 0) buffer Found { float found; };
    void main() { found = transmittance(vec3(0), vec3(1), 1); }
passes:
  - compute: {<<: *query, bind: {Found: found}}
  - compute: {<<: *query, bind: {Found: found, hit_world: picture}}
  - compute: {<<: *query, bind: {Found: first, hit_world: first}}
  - compute:
      groups: 1
      bind: {worlds: [first, second], Found: found}
      shader: |
        #include <vkrun/query.glsl>
        layout(binding = 0) buffer Found { float found; };
        layout(binding = 1) uniform accelerationStructureEXT worlds[2];
        void main() { found = hit_coverage(0, 0, vec2(0)); }
  - build: wall
  - build: first
  - clear: {buffer: both.position}
  - compute:
      groups: 1
      bind: {Boxes: both.boxes}
      shader: |
        struct Box { vec3 least, most; };
        layout(binding = 0) buffer Boxes { Box boxes[]; };
        void main() { boxes[0].most += 1; }
  - clear: {buffer: first}
  - barrier: {acceleration_structure: first, to: general}
  - draw:
      mesh: both
      color: picture
      vertex: |
        void main() { gl_Position = vec4(0); }
      fragment: |
        layout(location = 0) out vec4 color;
        void main() { color = vec4(1); }

# A compute pass writes the counts of a dispatch and of an indexed, instanced draw, and each instance's place.
window: {size: [16, 16]}
buffers:
  groups: {type: uint, count: 3}
  command: {type: uint, count: 5}
  places: {count: 8}
meshes:
  square: {attributes: {position: [[0, 0], [0.5, 0], [0, 2], [0.5, 2]]}, indices: [[0, 1, 2], [2, 1, 3]]}
passes:
  - compute:
      shader: |
        layout(binding = 0) buffer Groups { uvec3 groups; };
        layout(binding = 1) buffer Command { uint command[5]; };
        void main() { groups = uvec3(2, 1, 1); command[0] = 6; command[1] = 2; }
      bind: {Groups: groups, Command: command}
      groups: 1
  - compute:
      shader: |
        layout(binding = 0) buffer Places { vec2 at[]; };
        void main() { at[gl_WorkGroupID.x] = vec2(gl_WorkGroupID.x, 0) - 1; }
      bind: {"0.0": places}
      indirect: groups
  - draw:
      vertex: |
        layout(location = 0) in vec2 position;
        layout(location = 1) in vec2 place;
        void main() { gl_Position = vec4(position + place, 0, 1); }
      fragment: tint.frag
      mesh: square
      attributes: {place: {buffer: places, per: instance}}
      indirect: command
      uniforms: {tint: [0, 1, 0, 1]}
  - present
expect:
  - {buffer: places, values: [-1, -1, 0, -1, 0, 0]}
  - {rect: [0, 0, 4, 16], color: [0, 1, 0]}
  - {rect: [4, 0, 4, 16], color: [0, 0, 0]}
  - {rect: [8, 0, 4, 16], color: [0, 1, 0]}
  - {rect: [12, 0, 4, 16], color: [0, 0, 0]}

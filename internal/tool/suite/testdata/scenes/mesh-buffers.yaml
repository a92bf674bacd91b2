# A mesh's attributes and indices are buffers, and a draw sees what a pass has put in them.
window: {size: [8, 8]}
meshes:
  floor: {shape: plane}
  sail:
    attributes:
      position: [[9, 9], [9, 9], [9, 9], [9, 9]]
      paint: [1, 1, 1, 1]
      glow: [0, 0, 0, 0]
    indices: [0, 0, 0]
buffers:
  corners: {data: [[9, 9], [-1, -1], [3, -1], [-1, 3]]}
  order: {type: uint, data: [1, 2, 3]}
  bright: {data: [1, 1, 1, 1]}
  table: {elements: [{at: floor.uv}]}
  found: {count: 2}
passes:
  - use: {file: modules/raise.yaml, with: {surface: floor}}
  - copy: {from: corners, to: sail.position}
  - copy: {from: order, to: sail.indices}
  - clear: {buffer: sail.paint, value: 2}
  - repeat:
      count: 1
      swap: [sail.glow, bright]
      passes:
        - compute:
            groups: 1
            bind: {Paints: sail.paint, Table: table, Found: found}
            uniforms: {normals: floor.normal}
            shader: |
              #version 450
              #extension GL_EXT_buffer_reference : require
              layout(buffer_reference, buffer_reference_align = 4) readonly buffer Numbers { float numbers[]; };
              layout(push_constant) uniform Values { Numbers normals; };
              layout(binding = 0) buffer Paints { uint paints[]; };
              layout(binding = 1) readonly buffer Table { Numbers at; };
              layout(binding = 2) writeonly buffer Found { float found[]; };
              void main() {
                for (int i = 0; i < 4; i++) paints[i] += 49;
                found[0] = normals.numbers[1];
                found[1] = at.numbers[3];
              }
  - draw:
      mesh: sail
      attributes: {lit: sail.glow}
      vertex: |
        layout(location = 0) in vec2 position;
        layout(location = 1) in int paint;
        layout(location = 2) in float glow;
        layout(location = 3) in float lit;
        layout(location = 0) out vec3 tint;
        void main() { gl_Position = vec4(position, 0, 1); tint = vec3(paint / 255.0, glow, lit); }
      fragment: |
        layout(location = 0) in vec3 tint;
        layout(location = 0) out vec4 color;
        void main() { color = vec4(tint, 1); }
  - present
expect:
  - {color: [0.2, 1, 1]}
  - {buffer: found, values: [1, 1]}
  - {buffer: sail.paint, values: [51, 51, 51, 51]}
  - {buffer: sail.indices, equals: order}
  - {buffer: floor.position, offset: 3, elements: [[0.5, 2, -0.5]]}

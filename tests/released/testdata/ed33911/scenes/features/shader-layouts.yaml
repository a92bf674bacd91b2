# Shaders whose needs no capability declares, and arrays that are rewritten for Vulkan.
window: {size: [4, 4]}
buffers:
  triples: {data: [1, 2, 3, 4, 5, 6]}
  ten: {data: [10]}
  twenty: {data: [20]}
  got: {count: 5}
  corners: {data: [0, 0, 0.25, 0, 0, 1, 1, 0]}
passes:
  - compute:
      groups: [1, 1, 1]
      bind: {Got: got, Triples: triples, grid: [ten, ten, ten, ten, ten, twenty]}
      uniforms: {tight: [7, 8], grown: [1, 2, 3], after: 9, row: 1}
      shader: |
        #extension GL_EXT_scalar_block_layout : require
        layout(constant_id = 0) const int n = 2;
        layout(binding = 0) writeonly buffer Got { float got[]; };
        layout(binding = 1, scalar) readonly buffer Triples { vec3 triples[]; };
        layout(binding = 2, std430) uniform Tight { float tight[2]; };
        layout(binding = 3) uniform Grown { float grown[n + 1]; float after; int row; };
        layout(binding = 4) readonly buffer Cell { float value; } grid[2][3];
        void main() { got[0] = triples[1].x; got[1] = tight[1]; got[2] = grown[2]; got[3] = after; got[4] = grid[row][2].value + grid[1][0].value; }
  - draw:
      topology: point_list
      vertices: 1
      attributes: {pair: corners}
      vertex: |
        layout(location = 0) in mat2 pair[2];
        layout(location = 0) out Shade { vec2 rg; float b; };
        void main() { gl_Position = vec4(pair[0][0], 0, 1); gl_PointSize = 4; rg = pair[1][0]; b = pair[1][1].x; }
      fragment: |
        layout(location = 0) in Shade { vec2 rg; float b; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(rg, b, 1); }
  - present
expect:
  - {buffer: got, values: [4, 8, 3, 9, 30]}
  - {color: [0, 1, 1]}

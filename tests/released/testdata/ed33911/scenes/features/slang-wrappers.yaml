# The structs in which slangc keeps matrices and arrays take what they wrap, or a map of their one member.
buffers:
  got: {count: 12}
passes:
  - compute:
      shader: |
        struct _MatrixStorage_float4x4_ColMajorstd140 { vec4 data[4]; };
        struct _MatrixStorage_float2x4std140 { vec4 data[2]; };
        struct _Array_std140_matrix2 { _MatrixStorage_float4x4_ColMajorstd140 data[2]; };
        layout(binding = 0) uniform Args { _Array_std140_matrix2 pair; _MatrixStorage_float2x4std140 rows; };
        layout(binding = 1) buffer Got { vec4 got[]; };
        void main() { got[0] = pair.data[0].data[3]; got[1] = pair.data[1].data[3]; got[2] = rows.data[1]; }
      bind: {Got: got}
      uniforms:
        pair: ["translate(vec3(1, 2, 3))", {data: [vec4(0), vec4(0), vec4(0), vec4(7)]}]
        rows: [[1, 2], [3, 4], [5, 6], [7, 8]]
      groups: 1
expect: {buffer: got, values: [1, 2, 3, 1, 7, 7, 7, 7, 2, 4, 6, 8]}

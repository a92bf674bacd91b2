# State that takes a feature which not every device has.
images:
  bits: {size: [2, 2], format: r8_uint}
  dual: {size: [2, 2]}
  line: {size: [8, 8]}
passes:
  - draw:
      color: {image: bits, clear: [12]}
      logic_op: xor
      fragment: |
        layout(location = 0) out uint value;
        void main() { value = 10; }
  - draw:
      color: {image: dual, clear: [0.8, 0.8, 0.8], blend: {src: zero, dst: src1_color}}
      fragment: |
        layout(location = 0, index = 0) out vec4 first;
        layout(location = 0, index = 1) out vec4 second;
        void main() { first = vec4(1); second = vec4(0.5, 0.25, 0, 1); }
  - draw:
      color: line
      topology: line_list
      line_width: 4
      vertices: 2
      vertex: |
        void main() { gl_Position = vec4(gl_VertexIndex * 2 - 1, 0, 0, 1); }
      fragment: tint.frag
      uniforms: {tint: [1, 1, 1, 1]}
expect:
  - {image: bits, color: [6]}
  - {image: dual, color: [0.4, 0.2, 0]}
  - {image: line, rect: [1, 2, 6, 4], color: [1, 1, 1]}
  - {image: line, rect: [0, 0, 8, 2], color: [0, 0, 0]}

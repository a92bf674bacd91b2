buffers:
  out: {type: uint, count: 1}
  bones: {elements: [[[[1, 2], [3, 4]], [[5, 6], [7, 8]]]]}
passes:
  - compute:
      groups: 1
      bind: {Out: out, Bones: bones}
      shader: |
        layout(binding = 0) buffer Out { uint result; };
        layout(binding = 1, row_major) readonly buffer Bones { mat2 bones[][2]; };
        void main() { result = uint(bones[0][1][1].x); }
expect: {buffer: out, values: [7]}

# A count of 0 draws nothing, and does not hold back the two commands of the next draw.
window: {size: [2, 2]}
buffers:
  commands: {type: uint, data: [[3, 1, 0, 0], [3, 1, 0, 0]]}
  none: {type: uint, data: [0]}
passes:
  - draw: &add
      color: {clear: [0, 0, 0], blend: add}
      indirect: {buffer: commands, count: none}
      vertex: |
        void main() { gl_Position = vec4(gl_VertexIndex == 1 ? 3 : -1, gl_VertexIndex == 2 ? 3 : -1, 0, 1); }
      fragment: |
        layout(location = 0) out vec4 color;
        void main() { color = vec4(0.2); }
  - draw: {<<: *add, color: {blend: add}, indirect: {buffer: commands, count: 2}}
  - present
expect: {color: [0.4, 0.4, 0.4]}

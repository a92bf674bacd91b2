# A param changes the buffer that addresses lead to. The table keeps its count, and its copy is made again.
params: {length: 1}
window: {size: [2, 2]}
input:
  - {frame: 1, size: [4, 4]}
  - {frame: 2, set: {length: 5}}
buffers:
  numbers: {type: uint, count: length, fill: length}
  table: {elements: [{at: numbers}]}
  copied: {size: 16}
  seen: {type: uint, count: 3}
passes:
  - copy: {from: table, to: copied, once: true}
  - compute:
      groups: [1]
      bind: {Count: table}
      shader: |
        layout(binding = 0) buffer Count { uint frames; };
        void main() { frames++; }
  - compute:
      groups: [1]
      bind: {Seen: seen, table: table, copied: copied}
      shader: |
        #extension GL_EXT_buffer_reference : require
        layout(buffer_reference) readonly buffer Numbers { uint values[]; };
        layout(binding = 0) readonly buffer Table { uint frames; Numbers at; } table;
        layout(binding = 1) readonly buffer Copied { uint frames; Numbers at; } copied;
        layout(binding = 2) writeonly buffer Seen { uint seen[]; };
        void main() { seen[0] = table.frames; seen[1] = table.at.values[0]; seen[2] = copied.at.values[0]; }
expect:
  - {frame: 1, buffer: seen, values: [2, 1, 1]}
  - {frame: 2, buffer: seen, values: [3, 5, 5]}

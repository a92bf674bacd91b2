# Addresses in a module's list, in a uniform block, in a copy, and in a buffer that a shader picks them into; and across swaps.
x-add: &add |
  #extension GL_EXT_buffer_reference : require
  layout(buffer_reference) buffer Word { uint word; };
  layout(binding = 0) uniform Table { Word from, to; };
  void main() { to.word = 10 * to.word + from.word; }
buffers:
  last: {elements: [{value: 3}]}
  front: {type: uint, data: [1]}
  back: {type: uint, data: [2]}
  digits: {type: uint, count: 1}
  table: {elements: [{from: front, to: digits}]}
  copied: {size: 16}
  picked: {size: 16}
passes:
  - use: {file: modules/linked.yaml, name: list, with: {tail: last}}
  - repeat:
      count: 3
      swap: [front, back]
      passes:
        - compute: {groups: [1], bind: {Table: table}, shader: *add}
  - copy: {from: table, to: copied}
  - compute:
      groups: [1]
      bind: {From: copied, To: picked}
      shader: |
        layout(binding = 0) readonly buffer From { uvec2 from[]; };
        layout(binding = 1) writeonly buffer To { uvec2 to[]; };
        void main() { to[0] = from[0]; to[1] = from[1]; }
  - compute: {groups: [1], bind: {Table: picked}, shader: *add}
expect:
  - {buffer: list/sum, values: [123]}
  - {buffer: digits, values: [1212]}
  - {frame: 1, buffer: digits, values: [12122121]}

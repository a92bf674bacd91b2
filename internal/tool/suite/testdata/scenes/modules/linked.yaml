inputs: [tail]
buffers:
  head: {elements: [{next: middle, value: 100}]}
  middle: {elements: [{next: tail, value: 20}]}
  sum: {type: uint, count: 1}
passes:
  - compute:
      groups: [1]
      uniforms: {first: head}
      bind: {Sum: sum}
      shader: |
        #extension GL_EXT_buffer_reference : require
        layout(buffer_reference) buffer Node;
        layout(buffer_reference) readonly buffer Node { Node next; uint value; };
        layout(push_constant) uniform List { Node first; };
        layout(binding = 0) writeonly buffer Sum { uint sum; };
        void main() { sum = first.value + first.next.value + first.next.next.value; }

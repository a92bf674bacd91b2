# Buffers without a type hold what their shaders say. In bits, the shader keeps a float in a uint.
buffers:
  listed: {data: [3, -4]}
  counted: {count: 2, series: {from: 5, step: 2}}
  mixed: {elements: 2}
  sum: {count: 2}
  copied: {count: 2}
  command: {count: 3, fill: 1}
  bits: {count: 1}
passes:
  - clear: {buffer: mixed, value: 2}
  - compute:
      indirect: command
      bind: {Listed: listed, Counted: counted, Mixed: mixed, Sum: sum}
      shader: |
        struct Item { float weight; uint id; };
        layout(binding = 0) readonly buffer Listed { int listed[]; };
        layout(binding = 1) readonly buffer Counted { uint counted[]; };
        layout(binding = 2) readonly buffer Mixed { Item items[]; };
        layout(binding = 3) writeonly buffer Sum { int whole; float part; };
        void main() {
            whole = listed[0] * listed[1] + int(counted[1] * items[1].id);
            part = items[1].weight / 4;
        }
  - copy: {from: counted, to: copied}
  - compute:
      groups: 1
      bind: {Bits: bits}
      shader: |
        layout(binding = 0) writeonly buffer Bits { uint bits; };
        void main() { bits = floatBitsToUint(2 + gl_GlobalInvocationID.x); }
expect:
  - {buffer: sum, values: [2, 0.5]}
  - {buffer: mixed, values: [2, 2, 2, 2]}
  - {buffer: copied, values: [5, 7]}
  - {buffer: bits, values: [2]}

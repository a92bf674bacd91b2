# A dispatch writes the number of draws through an address, and the draw waits for it.
images:
  sum: {size: [1, 1], format: r32_sfloat}
buffers:
  wanted: {type: uint, data: [2]}
  number: {type: uint, count: 2}
  commands: {type: uint, data: [[3, 1, 0, 0], [3, 2, 0, 0], [3, 4, 0, 0]]}
passes:
  - compute:
      groups: [1]
      uniforms: {ends: [wanted, number], step: time}
      shader: |
        #extension GL_EXT_buffer_reference : require
        layout(buffer_reference, std430) buffer Words { uint at[]; };
        layout(binding = 0) uniform Pointers { Words ends[2]; float step; };
        void main() { ends[1].at[1] = ends[0].at[0] + uint(step); }
  - draw:
      color: {image: sum, blend: add}
      indirect: {buffer: commands, count: number, count_offset: 4}
      fragment: |
        layout(location = 0) out float one;
        void main() { one = 1; }
expect: {image: sum, color: [3]}

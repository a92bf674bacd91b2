# A buffer takes its elements from a block that a shader reaches by address, or through ranges.
buffers:
  lamps: {elements: [{power: 2}, {power: 3}]}
  halves: {elements: 128}
passes:
  - repeat:
      count: 2
      passes:
        - compute:
            groups: 64
            bind: {Half: {buffer: halves, offset: 256 * i, size: 256}}
            uniforms: {from: {lists: [lamps]}}
            shader: |
              #extension GL_EXT_buffer_reference : require
              struct Lamp { vec3 at; uint power; };
              layout(buffer_reference) readonly buffer Lamps { Lamp lamps[]; };
              struct Sources { Lamps lists[1]; };
              layout(push_constant) uniform Arguments { Sources from; uint i; };
              layout(binding = 0) writeonly buffer Half { uint powers[]; };
              void main() { powers[gl_WorkGroupID.x] = from.lists[0].lamps[i].power; }
expect: {buffer: halves, offset: 63, elements: [2, 3]}

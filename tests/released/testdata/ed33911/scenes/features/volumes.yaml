# A 3D image's slices, through every kind of pass.
images:
  fog: {size: [4, 4, 4], mips: 2}
  slices: {size: [4, 4], layers: 4}
  again: {type: 3d, size: [4, 4, 4], persistent: true}
  flat: {size: [2, 2]}
  counted: {size: [2, 2, 3], format: r32_uint}
buffers:
  texels: {type: uint, count: 12}
passes:
  - clear: {image: fog, layer: 2, color: [0.8, 0, 0, 1]}
  - draw: {color: {image: fog, layer: 3}, fragment: tint.frag, uniforms: {tint: [0.4, 0, 0, 1]}}
  - mipmaps: fog
  - copy: {from: fog, to: slices}
  - copy: {from: {image: slices, layer: 3}, to: {image: again, layer: 1}}
  - blit: {from: {image: fog, layer: 2}, to: flat}
  - compute:
      over: {image: counted, mip: 0}
      bind: {counted: counted}
      shader: |
        layout(local_size_z = 2) in;
        layout(binding = 0, r32ui) writeonly uniform uimage3D counted;
        void main() { ivec3 p = ivec3(gl_GlobalInvocationID); if (p.z < 3) imageStore(counted, p, uvec4(p.x + 10 * p.y + 100 * p.z)); }
  - copy: {from: counted, to: texels}
expect:
  - {image: fog, layer: 0, color: [0, 0, 0, 0]}
  - {image: fog, mip: 1, layer: 1, color: [0.6, 0, 0]}
  - {image: slices, layer: 2, color: [0.8, 0, 0]}
  - {image: again, layer: 1, color: [0.4, 0, 0]}
  - {image: again, layer: 2, color: [0, 0, 0]}
  - {image: flat, color: [0.8, 0, 0]}
  - {buffer: texels, values: [0, 1, 10, 11, 100, 101, 110, 111, 200, 201, 210, 211]}

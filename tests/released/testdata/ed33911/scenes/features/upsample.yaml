# over counts the level that the pass writes, even when that is the larger.
images:
  chain: {size: [8, 8], mips: 2, format: r32_sfloat}
  old_depth: {size: [2, 2], format: [x8_d24_unorm_pack32, d32_sfloat]}
passes:
  - clear: {image: old_depth, depth: 0.25}
  - clear: {image: chain, mip: 1, color: [3]}
  - compute:
      over: chain
      bind: {small: {image: chain, mip: 1}, large: chain}
      shader: |
        layout(binding = 0, r32f) readonly uniform image2D small;
        layout(binding = 1, r32f) writeonly uniform image2D large;
        void main() { ivec2 p = ivec2(gl_GlobalInvocationID); imageStore(large, p, 2 * imageLoad(small, p / 2)); }
expect:
  - {image: chain, color: [6]}
  - {image: old_depth, depth: 0.25}

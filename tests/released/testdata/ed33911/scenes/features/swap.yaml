# Three rounds leave both names in each other's places, and the scene writes its own barriers.
sync: manual
images:
  p: {format: r32ui, size: [2, 2], persistent: true}
  q: {format: r32ui, size: [2, 2], persistent: true}
passes:
  - repeat:
      from: 1
      to: 3
      swap: [p, q]
      passes:
        - barrier: {image: p, from: general, to: shader_read_only_optimal, src_stage: compute_shader, src_access: shader_write, dst_stage: compute_shader, dst_access: shader_read}
        - barrier: {image: q, from: undefined, to: general, src_stage: compute_shader, dst_stage: compute_shader, dst_access: shader_write}
        - compute:
            over: q
            bind: {before: p, after: q}
            shader: |
              layout(binding = 0) uniform usampler2D before;
              layout(binding = 1, r32ui) writeonly uniform uimage2D after;
              layout(push_constant) uniform Round { uint i; };
              void main() {
                  ivec2 at = ivec2(gl_GlobalInvocationID);
                  imageStore(after, at, texelFetch(before, at, 0) * 10 + i);
              }
expect:
  - {image: p, color: 123}
  - {image: q, color: 12}
  - {image: p, color: 123123, frame: 1}
  - {image: q, color: 12312312, frame: 2}

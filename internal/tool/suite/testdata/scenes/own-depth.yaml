# Each draw reads one aspect of its depth target while it changes the other.
images:
  both: {size: [2, 2], format: d32_sfloat_s8_uint}
  seen: {size: [2, 2], format: r32_sfloat}
passes:
  - clear: {image: both, depth: 0.5, stencil: 1}
  - draw:
      name: depth read
      color: seen
      depth: {image: both, write: false}
      stencil: {clear: 6, pass: increment_and_clamp}
      bind: {depth: both}
      fragment: |
        layout(binding = 0) uniform sampler2D depth;
        layout(location = 0) out float seen;
        void main() { seen = texelFetch(depth, ivec2(0), 0).r; }
  - draw:
      name: stencil read
      color: seen
      depth: {image: both, clear: 1}
      bind: {stencil: both}
      fragment: |
        layout(binding = 0) uniform usampler2D stencil;
        layout(location = 0) out float seen;
        void main() { seen = texelFetch(stencil, ivec2(0), 0).r; gl_FragDepth = seen / 8; }
  - draw:
      color: {image: seen, blend: add}
      depth: {image: both, write: false}
      stencil: {pass: increment_and_clamp}
      bind: {depth: both}
      fragment: |
        layout(binding = 0, input_attachment_index = 0) uniform subpassInput depth;
        layout(location = 0) out float seen;
        void main() { seen = subpassLoad(depth).r; }
expect:
  - {after: depth read, image: seen, color: [0.5]}
  - {image: seen, color: [7.875]}
  - {image: both, depth: 0.875}
  - {image: both, stencil: 8}

x-small: &small {size: [2, 2]}
x-far: &far |
  void main() { gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4 - 1, 2, 1); }
images:
  clamped: *small
  samples: {size: [2, 2], samples: 4, format: d32_sfloat}
  resolved: {size: [2, 2], format: d32_sfloat}
  seen: *small
  faces: {size: [2, 2], format: [d24_unorm_s8_uint, d32_sfloat_s8_uint]}
  fine: {size: [2, 2], samples: 4}
  covered: {size: [2, 2], samples: 4}
buffers:
  runs: {type: uint, count: 1}
passes:
  - draw: {depth: {image: clamped, clamp: true, range: [0.25, 0.75]}, vertices: 3, vertex: *far}
  - draw: {depth: {image: samples, resolve: resolved, clamp: true, range: [0, 0.4]}, vertices: 3, vertex: *far}
  - draw:
      color: seen
      depth: {image: resolved, write: false}
      bind: {sampled: {image: resolved, filter: nearest}, under: resolved}
      fragment: |
        layout(binding = 0) uniform sampler2D sampled;
        layout(binding = 1, input_attachment_index = 0) uniform subpassInput under;
        layout(location = 0) out vec4 color;
        void main() { color = vec4(texture(sampled, vec2(0.5)).r, 2 * subpassLoad(under).r, 0, 1); }
  # The left half is a front face, and the right half a back face.
  - draw:
      depth: {image: faces, compare: always}
      stencil: {clear: 1, pass: replace, reference: 7, back: {pass: increment_and_wrap}}
      vertices: 6
      vertex: |
        const vec2 corners[] = {{0, -3}, {-3, 0}, {0, 3}, {0, -3}, {3, 0}, {0, 3}};
        void main() { gl_Position = vec4(corners[gl_VertexIndex], 0, 1); }
  - draw:
      color: fine
      sample_shading: true
      bind: {Runs: runs}
      fragment: |
        layout(binding = 0) buffer Runs { uint runs; };
        layout(location = 0) out vec4 color;
        void main() { atomicAdd(runs, 1); color = vec4(1); }
  - draw: {color: covered, alpha_to_coverage: true, fragment: tint.frag, uniforms: {tint: [1, 1, 1, 0.5]}}
expect:
  - {image: clamped, depth: 0.75}
  - {image: resolved, depth: 0.4}
  - {image: seen, color: [0.4, 0.8, 0]}
  - {image: faces, pixel: [0, 0], stencil: 7}
  - {image: faces, pixel: [1, 0], stencil: 2}
  - {buffer: runs, values: [16]}
  - {image: covered, color: [0.5, 0.5, 0.5], tolerance: 0.26}

# Each cause is reported, and none of its echoes.
images:
  field: {format: r32_sfloat}
  z: {format: d32_sfloat}
  ids: {format: r32_uint, persistent: true}
buffers:
  out: {count: 2}
passes:
  - compute:
      over: field
      shader: |
        layout(binding = 0, r32f) writeonly uniform image2D field;
        void main() { imageStore(field, ivec2(0), vec4(1)); }
  - draw:
      color: {image: swapchain}
      depth: {image: z, compare: greater}
      bind: {field: field}
      fragment: |
        layout(binding = 0) uniform sampler2D field;
        layout(location = 0) out vec4 color;
        void main() { color = texture(field, vec2(0)); }
  - clear: {image: z, depth: 0}
  - draw: {depth: z, vertices: 3, vertex: "void main() { gl_Position = vec4(0); }\n"}
  - draw:
      vertices: 3
      uniforms: {shift: [0, 0, 0], tint: [1, 1, 1, 1]}
      vertex: |
        layout(push_constant) uniform V { vec3 shift; };
        void main() { gl_Position = vec4(shift, 1); }
      fragment: |
        layout(push_constant) uniform F { vec4 tint; };
        layout(location = 0) out vec4 color;
        void main() { color = tint; }
  - compute:
      groups: [1]
      bind: {Out: out, ids: {image: ids, anisotropy: 2}}
      uniforms: {a: 18446744073709551616, b: -9223372036854775809, c: 9007199254740992 + 1}
      shader: |
        #extension GL_ARB_gpu_shader_int64 : require
        layout(binding = 0) buffer Out { uint64_t sum; };
        layout(binding = 1) uniform usampler2D ids;
        layout(push_constant) uniform P { uint64_t a; int64_t b, c; };
        void main() { sum = a + uint64_t(b + c) + textureLod(ids, vec2(0), 0).x; }
  - present

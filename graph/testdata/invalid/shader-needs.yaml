images:
  wide: {format: r64_uint, size: [1, 1], persistent: true}
passes:
  - compute:
      groups: [1, 1, 1]
      uniforms: {next: 0}
      shader: |
        #extension GL_EXT_buffer_reference : require
        layout(buffer_reference) buffer Node { uint n; };
        layout(push_constant) uniform P { Node next; };
        void main() { next.n = 1; }
  - compute:
      groups: [1, 1, 1]
      bind: {counts: wide}
      shader: |
        layout(binding = 0) writeonly uniform uimage2D counts;
        void main() { imageStore(counts, ivec2(0), uvec4(1)); }
  - draw:
      vertices: 3
      vertex: |
        layout(location = 0) out Surface { vec3 normal; };
        layout(location = 1) out vec4 uv;
        void main() { normal = uv.xyz; }
      fragment: |
        layout(location = 0) in vec3 normal;
        layout(location = 0) out vec4 color;
        void main() { color = normal.xyzz; }
  - draw:
      vertices: 3
      vertex: |
        layout(location = 0) out float uv;
        void main() { uv = 0; }
      fragment: |
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 color;
        void main() { color = uv.xyxy; }
  - present

# One point becomes a patch, the patch four points, and each point a square in a layer of its own.
images:
  stack: {size: [2, 2], layers: 4, format: r32_sfloat}
  beside: {size: [2, 2]}
buffers:
  seen: {type: uint, count: 1}
passes:
  - draw:
      color: stack
      vertices: 1
      constants: {scale: 10}
      bind: {Seen: seen}
      vertex: |
        layout(location = 0) out float base;
        void main() { base = 1; }
      tess_control: |
        layout(vertices = 1) out;
        layout(location = 0) in float base[];
        layout(location = 0) patch out float shared_base;
        void main() { shared_base = base[0]; gl_TessLevelOuter = float[](1, 1, 1, 1); gl_TessLevelInner = float[](1, 1); }
      tess_evaluation: |
        layout(quads, point_mode) in;
        layout(constant_id = 0) const float scale = 1;
        layout(location = 0) patch in float shared_base;
        layout(location = 0) out vec2 value;
        void main() { value.x = gl_TessCoord.x + 2 * gl_TessCoord.y; value.y = shared_base + scale * value.x; }
      geometry: |
        layout(points) in;
        layout(triangle_strip, max_vertices = 4) out;
        layout(location = 0) in vec2 value[];
        layout(location = 0) out float shade;
        layout(binding = 0) buffer Seen { uint seen; };
        void main() {
          atomicOr(seen, 1u << int(value[0].x));
          for (int i = 0; i < 4; i++) {
            gl_Position = vec4(vec2(i & 1, i >> 1) * 2 - 1, 0, 1); gl_Layer = int(value[0].x); shade = value[0].y; EmitVertex();
          }
        }
      fragment: |
        layout(location = 0) in float shade;
        layout(location = 0) out float result;
        void main() { result = shade; }
  # Of six vertices with adjacency, the even ones are the triangle.
  - draw:
      color: beside
      topology: triangle_list_with_adjacency
      vertices: 6
      vertex: |
        void main() { int i = gl_VertexIndex / 2; gl_Position = gl_VertexIndex % 2 == 0 ? vec4(vec2(i & 1, i >> 1) * 4 - 1, 0, 1) : vec4(0, 0, 0, 1); }
      fragment: tint.frag
      uniforms: {tint: [0, 1, 0, 1]}
expect:
  - {image: stack, layer: 0, color: [1]}
  - {image: stack, layer: 3, color: [31]}
  - {buffer: seen, values: [15]}
  - {image: beside, color: [0, 1, 0]}

# What lavapipe offers, and gets wrong.
images:
  a: {}
  before: {layers: 2, persistent: true}
  stack: {layers: 2}
  z: {format: d16_unorm, layers: 2}
  many: {format: d16_unorm, samples: 4}
passes:
  - draw:
      color: [{blend: {dst: src1_color}}, a] # lacks only in a draw with one colour target
      fragment: |
        layout(location = 0, index = 0) out vec4 first;
        layout(location = 0, index = 1) out vec4 factor;
        layout(location = 1) out vec4 second;
        void main() { first = factor = second = vec4(1); }
  - draw:
      color: stack
      bind: {under: before} # lacks whatever gl_Layer is
      geometry: |
        layout(triangles) in;
        layout(triangle_strip, max_vertices = 3) out;
        void main() { gl_Layer = 1; EmitVertex(); }
      fragment: |
        layout(binding = 0, input_attachment_index = 0) uniform subpassInput under;
        layout(location = 0) out vec4 color;
        void main() { color = subpassLoad(under); }
  - draw:
      depth: {image: many, resolve: {image: z, layer: 1}} # lacks only from and to the first layer
      vertex: "void main() {}\n"
      vertices: 3
  - present

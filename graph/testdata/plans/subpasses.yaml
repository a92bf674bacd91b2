# A G-buffer that never leaves its render pass, a clear inside one, and a sampled image that ends it.
images: {albedo: {}, depth: {}, lit: {}}
x-paint: &paint |
  layout(location = 0) out vec4 color;
  void main() { color = vec4(0.5); }
passes:
  - draw: {name: surfaces, color: albedo, depth: {image: depth, clear: 1}, fragment: *paint}
  - draw: {name: decals, color: {image: albedo, blend: add}, fragment: *paint}
  - draw:
      name: light
      color: lit
      bind: {albedo: albedo}
      fragment: |
        layout(input_attachment_index = 0, binding = 0) uniform subpassInput albedo;
        layout(location = 0) out vec4 color;
        void main() { color = subpassLoad(albedo); }
  - draw: {name: gizmo, color: lit, depth: {image: depth, clear: 1}, fragment: *paint}
  - draw:
      name: post
      bind: {lit: lit}
      fragment: |
        layout(binding = 0) uniform sampler2D lit;
        layout(location = 0) out vec4 color;
        void main() { color = texture(lit, vec2(0.5)); }
  - present

# Four draws in one render pass: an input attachment, a draw without depth, and a second clear of the depth.
window: {size: [8, 8]}
images: {base: {}, depth: {}}
x-paint: &paint
  fragment: |
    layout(push_constant) uniform Values { vec3 tint; float z; };
    layout(location = 0) out vec4 color;
    void main() { color = vec4(tint, 1); gl_FragDepth = z; }
passes:
  - draw: {<<: *paint, color: base, depth: {image: depth, clear: 1}, uniforms: {tint: [0.2, 0, 0], z: 0.25}}
  - draw: {<<: *paint, color: {image: base, blend: add}, uniforms: {tint: [0, 0.4, 0], z: 0.75}}
  - draw:
      bind: {base: base}
      fragment: |
        layout(input_attachment_index = 0, binding = 0) uniform subpassInput base;
        layout(location = 0) out vec4 color;
        void main() { color = subpassLoad(base).grba; }
  - draw: {<<: *paint, color: {blend: add}, depth: {image: depth, clear: 1}, scissor: [0, 0, 4, 8], uniforms: {tint: [0, 0, 0.6], z: 0.5}}
  - present
expect:
  - {rect: [0, 0, 4, 8], color: [0.4, 0.2, 0.6]}
  - {rect: [4, 0, 4, 8], color: [0.4, 0.2, 0]}

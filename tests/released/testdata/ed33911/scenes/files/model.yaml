# A glTF's primitives are drawn with their materials.
window: {size: [16, 16]}
meshes:
  trophy: {file: ../../examples/assets/trophy.glb, fit: true}
images:
  depth: {}
passes:
  - draw:
      mesh: trophy
      color: swapchain
      depth: depth
      vertex: |
        layout(location = 0) in vec3 position;
        void main() { gl_Position = vec4(position * vec3(1, -1, -0.25) + vec3(0, 0, 0.5), 1); }
      fragment: |
        layout(binding = 0) uniform Material { vec4 base_color; };
        layout(location = 0) out vec4 color;
        void main() { color = base_color; }
  - present
expect: {golden: model.png, max_differing: 0.02}

# No constant shows which element is read, so the one that nothing has written starts as zeros.
images:
  source: {size: [2, 2], format: r32_sfloat}
  tripled: {size: [2, 2], format: r32_sfloat}
passes:
  - clear: {image: source, color: [6]}
  - compute:
      groups: [1]
      bind: {images: [tripled, source]}
      uniforms: {from: 1, to: 0}
      shader: |
        #extension GL_EXT_nonuniform_qualifier : require
        layout(binding = 0, r32f) uniform image2D images[];
        layout(push_constant) uniform Indexes { int from, to; };
        void main() { imageStore(images[to], ivec2(0), 3 * imageLoad(images[from], ivec2(0))); }
expect:
  - {image: tripled, pixel: [0, 0], color: [18]}
  - {image: tripled, pixel: [1, 1], color: [0]}

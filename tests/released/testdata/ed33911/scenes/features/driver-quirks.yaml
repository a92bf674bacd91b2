# Valid scenes that a driver or a layer once stumbled over.
images:
  line: {type: 1d, size: [8], mips: true}
  sampled: {size: [2, 2]}
  dots: {size: [2, 2]}
  z: {size: [2, 2], format: d16_unorm}
  shown: {size: [2, 2]}
passes:
  - clear: {image: line, color: [1, 0, 0]}
  - draw:
      color: sampled
      bind: {whole: {image: line, anisotropy: 4}, part: line, apart: {anisotropy: 4}}
      fragment: |
        layout(binding = 0) uniform sampler1D whole;
        layout(binding = 1) uniform texture1D part;
        layout(binding = 2) uniform sampler apart;
        layout(location = 0) out vec4 color;
        void main() { color = texture(whole, 0.5) * texture(sampler1D(part, apart), 0.5); }
  - draw: # points without gl_PointSize
      color: dots
      polygon: point
      vertices: 3
      vertex: |
        void main() { gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) - 0.5, 0, 1); }
      fragment: tint.frag
      uniforms: {tint: [1, 1, 1, 1]}
  - clear: {image: z, depth: 0.4}
  - barrier: {image: z, to: general}
  - draw:
      color: shown
      depth: {image: z, write: false}
      bind: {z: z}
      fragment: |
        layout(binding = 0) uniform sampler2D z;
        layout(location = 0) out vec4 color;
        void main() { color = texture(z, vec2(0)).rrrr; }
expect:
  - {image: sampled, color: [1, 0, 0]}
  - {image: dots, pixel: [0, 0], color: [1, 1, 1]}
  - {image: dots, pixel: [1, 1], color: [0, 0, 0]}
  - {image: shown, color: [0.4, 0.4, 0.4]}

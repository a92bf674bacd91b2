meshes:
  box: {shape: cube}
buffers:
  out: {count: 1}
passes:
  - compute:
      groups: 1
      bind: {texels: box.materials, Out: out}
      shader: |
        layout(binding = 0) uniform samplerBuffer texels;
        layout(binding = 1) writeonly buffer Out { float first; };
        void main() { first = texelFetch(texels, 0).r; }

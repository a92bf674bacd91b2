# equals may name a layer and a level. The level that is magnified shows which filter did it.
images:
  stack: {size: [2, 1], layers: 3, mips: 2}
  wide: {size: [4, 1], layers: 2}
passes:
  - clear: {image: stack, color: [0, 0, 0]}
  - clear: {image: stack, layer: 1, color: [1, 1, 1]}
  - copy: {from: {image: stack, layer: 1, rect: [0, 0, 1, 1]}, to: {image: stack, layer: 2, rect: [0, 0, 1, 1]}}
  - blit: {from: {image: stack, layer: 2}, to: {image: wide, layer: 1}, filter: nearest}
  - draw:
      color: {image: wide, layer: 0}
      bind: {source: {image: stack, layer: 2, mag_filter: nearest}}
      fragment: |
        layout(location = 0) in vec2 uv;
        layout(binding = 0) uniform sampler2D source;
        layout(location = 0) out vec4 color;
        void main() { color = texture(source, uv); }
expect:
  - {image: wide, layer: 0, equals: {image: wide, layer: 1}}
  - {image: stack, mip: 1, layer: 2, equals: {image: stack, mip: 1, layer: 0}}

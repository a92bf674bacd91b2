# The keyboard image has the same rows for a Shadertoy shader, a Vulkan one and a blit.
window: {size: [4, 4]}
input: [{frame: 1, press: left}, {frame: 3, release: left}]
images:
  plain: {}
  copied: {size: [256, 3]}
passes:
  - draw:
      bind: {iChannel0: keyboard}
      fragment: |
        float row(float y) { return texture(iChannel0, vec2(37.5 / 256., y)).x; }
        void mainImage(out vec4 c, in vec2 p) { c = vec4(row(0.25), row(0.5), row(0.75), 1); }
  - draw:
      color: plain
      bind: {keys: keyboard}
      fragment: |
        layout(binding = 0) uniform sampler2D keys;
        layout(location = 0) out vec4 c;
        float row(int y) { return texelFetch(keys, ivec2(37, y), 0).x; }
        void main() { c = vec4(row(0), row(1), row(2), 1); }
  - blit: {from: keyboard, to: copied}
  - present
expect:
  - {color: [0, 0, 0]}
  - {color: [1, 1, 1], frame: 1}
  - {color: [1, 0, 1], frame: 2}
  - {color: [0, 0, 1], frame: 3}
  - {image: plain, color: [1, 0, 1], frame: 2}
  - {image: plain, color: [0, 0, 1], frame: 3}
  - {image: copied, pixel: [37, 2], color: [1, 0, 0], frame: 3}

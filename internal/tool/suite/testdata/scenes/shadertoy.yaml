# The origin is at the bottom left, and an image read through a channel stays upright.
window: {size: [8, 8]}
images:
  first: {format: r8g8b8a8_unorm, size: [4, 4]}
passes:
  - draw:
      color: first
      fragment: |
        void mainImage(out vec4 c, in vec2 p) { c = vec4(p.y < 1.0, iResolution.x / 8.0, 0, 1); }
  - draw:
      fragment: |
        void mainImage(out vec4 c, in vec2 p) {
            c = texture(iChannel0, p / iResolution.xy);
            c.b = texelFetch(iChannel0, ivec2(0), 0).r * iChannelResolution[0].y / 20.0 * float(iFrame);
        }
      bind: {iChannel0: {image: first, filter: nearest}}
  - present
expect:
  - {image: first, rect: [0, 3, 4, 1], color: [1, 0.5, 0]}
  - {rect: [0, 6, 8, 2], color: [1, 0.5, 0.4], frame: 2}
  - {rect: [0, 0, 8, 6], color: [0, 0.5, 0.4], frame: 2}

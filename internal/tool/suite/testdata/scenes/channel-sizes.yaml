# A shader may take the size of an image that it never samples.
images:
  tiles: {size: [6, 4], mips: 2, persistent: true}
  toy: {size: [1, 1], format: r32g32b32a32_sfloat}
  viewer: {size: [1, 1], format: r32g32b32a32_sfloat}
passes:
  - clear: {image: tiles}
  - draw:
      color: toy
      bind: {iChannel0: tiles, iChannel2: {image: tiles, mip: 1}}
      fragment: |
        void mainImage(out vec4 color, in vec2 at) { color = vec4(iChannelResolution[0].xy, iChannelResolution[2].xy); }
  - draw:
      color: viewer
      bind: {u_tex0: tiles}
      fragment: |
        uniform sampler2D u_tex0;
        uniform vec2 u_tex0Resolution;
        void main() { gl_FragColor = u_tex0Resolution.xyxy; }
expect:
  - {image: toy, color: [6, 4, 3, 2]}
  - {image: viewer, color: [6, 4, 6, 4]}

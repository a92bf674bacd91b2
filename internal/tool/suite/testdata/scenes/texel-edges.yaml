# A texel has its lower edge and not its upper one, also where y counts from the bottom. Each pass counts its wrong answers.
window: {size: [8, 8]}
images:
  rows: {format: r32g32b32a32_sfloat}
  numbers: {format: r32_uint}
  levels: {format: r32g32b32a32_sfloat, mips: 2}
  nearest: {format: r32g32b32a32_sfloat}
  others: {format: r32g32b32a32_sfloat}
passes:
  - draw:
      color: [rows, numbers]
      fragment: |
        #version 330 core
        layout(pixel_center_integer) in vec4 gl_FragCoord;
        out vec4 row;
        out uint number;
        void main() { row = gl_FragCoord.yyyy; number = uint(gl_FragCoord.y); }
  - blit: {from: rows, to: {image: levels, mip: 0}}
  - draw:
      color: {image: levels, mip: 1}
      fragment: |
        void mainImage(out vec4 color, in vec2 at) { color = floor(at.yyyy); }
  - draw:
      color: nearest
      bind: {iChannel0: {image: rows, filter: nearest, wrap: repeat}, iChannel1: {image: levels, filter: nearest}}
      fragment: |
        void mainImage(out vec4 wrong, in vec2 at) {
          vec2 corner = floor(at) / 8.0;
          wrong.r = texture(iChannel0, corner).r - floor(at.y);
          wrong.g = textureOffset(iChannel0, corner - 1.0, ivec2(0, 3)).r - mod(floor(at.y) + 3.0, 8.0);
          wrong.b = texture(iChannel0, corner - 1e-6).r - mod(floor(at.y) - 1.0, 8.0);
          wrong.a = textureLod(iChannel1, corner, 1.0).r - floor(at.y / 2.0);
        }
  - draw:
      color: others
      bind: {smoothed: rows, whole: numbers}
      fragment: |
        #version 400 core
        uniform sampler2D smoothed;
        uniform usampler2D whole;
        out vec4 wrong;
        void main() {
          vec2 corner = floor(gl_FragCoord.xy) / 8.0;
          float row = floor(gl_FragCoord.y);
          vec4 gathered = textureGather(smoothed, gl_FragCoord.xy / 8.0);
          wrong.r = texture(smoothed, corner).r - max(row - 0.5, 0.0);
          wrong.g = float(texture(whole, corner).r) - row;
          wrong.ba = gathered.wx - vec2(row, min(row + 1.0, 7.0));
        }
expect:
  - {image: rows, pixel: [0, 7], color: [0, 0, 0, 0], tolerance: 0}
  - {image: nearest, color: [0, 0, 0, 0], tolerance: 0}
  - {image: others, color: [0, 0, 0, 0], tolerance: 0}

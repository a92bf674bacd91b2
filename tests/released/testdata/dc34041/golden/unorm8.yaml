# An 8-bit picture with alpha.
params: {shift: 0}
images:
  picture: {format: r8g8b8a8_unorm, size: [16, 8]}
passes:
  - draw:
      color: picture
      fragment: |
        layout(push_constant) uniform Values { float shift; };
        layout(location = 0) out vec4 result;
        void main() { vec2 p = floor(gl_FragCoord.xy); result = vec4(p * 16 / 255, 0.2 + 0.1 * shift, 0.6); }
expect: {image: picture, golden: unorm8.png}

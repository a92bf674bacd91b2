# An 8-bit picture that is stored encoded.
params: {shift: 0}
images:
  picture: {format: r8g8b8a8_srgb, size: [16, 8]}
passes:
  - draw:
      color: picture
      fragment: |
        layout(push_constant) uniform Values { float shift; };
        layout(location = 0) out vec4 result;
        void main() { vec2 p = floor(gl_FragCoord.xy); result = vec4(p / 16, 0.2 + 0.1 * shift, 1); }
expect: {image: picture, golden: srgb8.png}

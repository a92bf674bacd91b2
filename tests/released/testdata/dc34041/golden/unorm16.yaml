# The shift does not show in 8 bits, so only the exact values can reveal it.
params: {shift: 0}
images:
  picture: {format: r16g16b16a16_unorm, size: [16, 8]}
passes:
  - draw:
      color: picture
      fragment: |
        layout(push_constant) uniform Values { float shift; };
        layout(location = 0) out vec4 result;
        void main() { vec2 p = floor(gl_FragCoord.xy); result = vec4(p / 16, (13107 + 40 * shift) / 65535, 1); }
expect: {image: picture, golden: unorm16.png, tolerance: 0.0001}

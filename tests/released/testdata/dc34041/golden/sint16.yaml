# The shift does not show in 8 bits, so only the exact values can reveal it.
params: {shift: 0}
images:
  picture: {format: r16g16_sint, size: [16, 8]}
passes:
  - draw:
      color: picture
      fragment: |
        layout(push_constant) uniform Values { float shift; };
        layout(location = 0) out ivec2 result;
        void main() { vec2 p = floor(gl_FragCoord.xy); result = ivec2(p.x + 16 * p.y, -300 - shift); }
expect: {image: picture, golden: sint16.png}

# The shift does not show in 8 bits, so only the exact values can reveal it.
params: {shift: 0}
images:
  picture: {format: r32g32_sfloat, size: [16, 8]}
passes:
  - draw:
      color: picture
      fragment: |
        layout(push_constant) uniform Values { float shift; };
        layout(location = 0) out vec2 result;
        void main() { vec2 p = floor(gl_FragCoord.xy); result = vec2(p.x / 16 + p.y, -1 - shift); }
expect: {image: picture, golden: float32.png}

# The shift does not show in 8 bits, so only the exact values can reveal it.
params: {shift: 0}
images:
  picture: {format: r16g16b16a16_sfloat, size: [16, 8]}
passes:
  - draw:
      color: picture
      fragment: |
        layout(push_constant) uniform Values { float shift; };
        layout(location = 0) out vec4 result;
        void main() { vec2 p = floor(gl_FragCoord.xy); result = vec4(p / 4, 2 + shift, 1); }
expect: {image: picture, golden: float16.png}

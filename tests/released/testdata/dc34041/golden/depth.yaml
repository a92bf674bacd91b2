# The shift does not show in 8 bits, so only the exact values can reveal it.
params: {shift: 0}
images:
  picture: {format: d32_sfloat, size: [16, 8]}
passes:
  - draw:
      depth: {image: picture, clear: 1}
      fragment: |
        layout(push_constant) uniform Values { float shift; };
        void main() { vec2 p = floor(gl_FragCoord.xy); gl_FragDepth = (p.x + 16 * p.y + 0.1 * shift) / 255; }
expect: {image: picture, golden: depth.png, tolerance: 0.0001}

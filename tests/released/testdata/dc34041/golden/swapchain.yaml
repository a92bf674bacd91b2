# The presented picture, which has no alpha.
params: {shift: 0}
window: {size: [16, 8]}
passes:
  - draw:
      fragment: |
        layout(push_constant) uniform Values { float shift; };
        layout(location = 0) out vec4 result;
        void main() { result = vec4(floor(gl_FragCoord.xy) * 16 / 255, 0.2 + 0.1 * shift, 0.6); }
  - present
expect: {golden: swapchain.png}

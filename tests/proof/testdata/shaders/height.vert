#version 450
layout(binding = 4) uniform sampler2D heights;
layout(location = 0) out vec2 uv;
void main() {
  uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1 & 1);
  gl_Position = vec4(uv * 2.5 - 1, textureLod(heights, uv, 0).r > 0.3 ? 0.25 : 0.75, 1);
}

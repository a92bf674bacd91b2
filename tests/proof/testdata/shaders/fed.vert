#version 450
layout(location = 0) in uint seed;
layout(location = 0) out vec2 uv;
void main() {
  uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1 & 1);
  gl_Position = vec4(uv * 2.5 - 1, seed % 7 / 8.0, 1);
}

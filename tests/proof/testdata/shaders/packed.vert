#version 450
layout(location = 0) in vec4 seed;
layout(location = 0) out vec2 uv;
void main() {
  uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1 & 1);
  gl_Position = vec4(uv * 2.5 - 1, fract(seed.x * 100), 1);
}

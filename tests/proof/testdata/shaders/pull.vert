#version 450
layout(binding = 4) readonly buffer Pulled { uint words[4]; } pulled;
layout(binding = 5) uniform Shift { uint word; } shift;
layout(location = 0) out vec2 uv;
void main() {
  uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1 & 1);
  gl_Position = vec4(uv * 2.5 - 1, (pulled.words[1] + shift.word) % 7 / 8.0, 1);
}

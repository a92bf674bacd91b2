#version 450
layout(binding = 4) writeonly buffer Marks { uint words[4]; } marks;
layout(location = 0) out vec2 uv;
void main() {
  marks.words[gl_VertexIndex & 3] = 9;
  uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1 & 1);
  gl_Position = vec4(uv * 2.5 - 1, 0.5, 1);
}

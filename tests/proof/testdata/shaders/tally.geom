#version 450
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 0) in vec2 corner[];
layout(location = 0) out vec2 uv;
layout(binding = 6) writeonly buffer Tally { uint words[4]; } tally;
void main() {
  for (int i = 0; i < 3; i++) {
    tally.words[i] = 11;
    uv = corner[i];
    gl_Position = gl_in[i].gl_Position;
    EmitVertex();
  }
}

#version 450
layout(triangles_adjacency) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 0) in vec2 corner[];
layout(location = 0) out vec2 uv;
void main() {
  for (int i = 0; i < 3; i++) {
    uv = corner[i];
    gl_Position = gl_in[i].gl_Position;
    EmitVertex();
  }
}

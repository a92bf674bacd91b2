#version 450
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 0) in vec2 corner[];
layout(location = 0) out vec2 uv;
layout(binding = 6) readonly buffer Bends { uint words[4]; } bends;
void main() {
  for (int i = 0; i < 3; i++) {
    uv = corner[i];
    gl_Position = gl_in[i].gl_Position + vec4(bends.words[i] % 3 / 4.0, 0, 0, 0);
    EmitVertex();
  }
}

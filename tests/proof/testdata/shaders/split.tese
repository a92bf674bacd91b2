#version 450
layout(triangles) in;
layout(location = 0) in vec2 corner[];
layout(location = 0) out vec2 uv;
layout(binding = 8) uniform sampler2D bumps;
void main() {
  uv = mat3x2(corner[0], corner[1], corner[2]) * gl_TessCoord;
  gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position) * gl_TessCoord;
  gl_Position.x += textureLod(bumps, uv, 0).r > 0.3 ? 0.25 : 0;
}

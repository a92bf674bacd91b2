#version 450
layout(vertices = 3) out;
layout(location = 0) in vec2 uv[];
layout(location = 0) out vec2 corner[];
layout(binding = 7) uniform Levels { uint word; } levels;
void main() {
  corner[gl_InvocationID] = uv[gl_InvocationID];
  gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
  float level = 1 + levels.word % 3;
  gl_TessLevelOuter = float[](level, level, level, level);
  gl_TessLevelInner = float[](level, level);
}

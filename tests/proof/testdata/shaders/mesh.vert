#version 450
layout(location = 0) in vec3 position;
layout(location = 0) out vec2 uv;
void main() {
  uv = position.xy + 0.5;
  gl_Position = vec4(position.xy + 0.25 * gl_InstanceIndex, position.z * 0.5 + 0.5, 1);
}

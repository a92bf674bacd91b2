#version 450
// The source of tint.spv.
layout(push_constant) uniform Values { vec3 tint; };
layout(location = 0) out vec4 color;
void main() { color = vec4(tint, 1); }

#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform sampler2DArray src;
void main() { color = textureLod(src, vec3(uv, uv.y * 6), uv.x * 3); }

#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform samplerCubeArray src;
void main() { color = textureLod(src, vec4(uv - 0.5, uv.x - uv.y + 0.1, uv.y * 2), uv.x * 3); }

#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform sampler1DArray src;
void main() { color = textureLod(src, uv * vec2(1, 3), uv.x * 3); }

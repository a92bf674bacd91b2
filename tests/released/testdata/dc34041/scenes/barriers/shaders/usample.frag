#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform usampler2D src;
void main() { color = vec4(textureLod(src, uv, 0).r % 16 / 16.0); }

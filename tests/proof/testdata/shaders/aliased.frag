#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform sampler2D src[];
layout(binding = 0) uniform usampler2D whole[];
void main() { color = textureLod(src[0], uv, 0) / 2 + textureLod(whole[1], uv, 0).r % 16 / 32.0; }

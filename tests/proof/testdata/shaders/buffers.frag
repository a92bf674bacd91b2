#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) readonly buffer Src { uint words[4]; } src;
layout(binding = 1) uniform Block { uint word; } block;
void main() { color = unpackUnorm4x8(src.words[2] * 977 + block.word); }

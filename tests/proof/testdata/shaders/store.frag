#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0, r32ui) uniform uimage2D dst;
void main() { imageAtomicMax(dst, ivec2(0), 77u); color = vec4(0.75); }

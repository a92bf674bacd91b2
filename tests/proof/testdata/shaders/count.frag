#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) buffer Dst { uint words[4]; } dst;
void main() { atomicOr(dst.words[0], 1u << int(gl_FragCoord.x)); dst.words[1] = 5; color = vec4(0.25); }

#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform samplerBuffer src;
void main() { color = texelFetch(src, int(gl_FragCoord.x) % textureSize(src)); }

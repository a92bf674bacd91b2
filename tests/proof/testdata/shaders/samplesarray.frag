#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform sampler2DMSArray src;
void main() { color = texelFetch(src, ivec3(gl_FragCoord.xyx) % textureSize(src), 1); }

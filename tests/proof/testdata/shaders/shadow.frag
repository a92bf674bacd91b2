#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform sampler2DShadow src;
void main() { color = vec4(textureLod(src, vec3(uv, 0.4), 0)); }

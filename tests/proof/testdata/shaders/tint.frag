#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(push_constant) uniform Push { float tint; float frame; };
void main() { color = vec4(uv, tint, 0.5 + frame / 16); }

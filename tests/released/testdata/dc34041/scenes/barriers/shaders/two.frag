#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(location = 1) out vec2 second;
void main() { color = vec4(uv, 0.5, 0.5); second = uv.yx; }

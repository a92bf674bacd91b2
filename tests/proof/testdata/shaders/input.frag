#version 450
layout(location = 0) out vec4 color;
layout(binding = 0, input_attachment_index = 0) uniform subpassInput src;
void main() { color = subpassLoad(src) * 0.5 + 0.125; }

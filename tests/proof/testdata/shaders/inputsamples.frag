#version 450
layout(location = 0) out vec4 color;
layout(binding = 0, input_attachment_index = 1) uniform subpassInputMS src;
void main() { color = subpassLoad(src, 1); }

#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform Material { vec4 base_color; };
layout(binding = 1) uniform sampler2D base_color_texture;
void main() { color = base_color * texture(base_color_texture, uv); }

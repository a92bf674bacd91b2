#version 450
layout(binding = 0) uniform sampler2D source;
layout(push_constant) uniform Look { float exposure; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() { result = vec4(1 - exp(-exposure * texture(source, uv).rgb), 1); }   // as on film

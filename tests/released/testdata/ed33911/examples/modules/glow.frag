#version 450
layout(binding = 0) uniform sampler2D source;
layout(binding = 1) uniform sampler2D glow;
layout(push_constant) uniform Bloom { float strength; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() { result = vec4(texture(source, uv).rgb + strength * texture(glow, uv).rgb, 1); }

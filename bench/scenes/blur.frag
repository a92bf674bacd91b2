#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform Values { float radius; };
layout(binding = 1) uniform sampler2D sharp;

void main() {
    vec2 reach = radius / vec2(textureSize(sharp, 0));
    color = 0.5 * (texture(sharp, uv - reach) + texture(sharp, uv + reach));
}

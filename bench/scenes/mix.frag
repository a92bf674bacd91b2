#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform Values { float share; };
layout(binding = 1) uniform sampler2D sharp;
layout(binding = 2) uniform sampler2D soft;

void main() {
    color = mix(texture(sharp, uv), texture(soft, uv).bgra, share);
}

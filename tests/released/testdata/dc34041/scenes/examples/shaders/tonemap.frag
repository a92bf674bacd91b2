#version 450
layout(binding = 0) uniform sampler2D hdr;
layout(binding = 1) uniform sampler2D bloom;
layout(push_constant) uniform Look { float exposure, glow; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec3 light = texture(hdr, uv).rgb + glow * texture(bloom, uv).rgb;
    result = vec4(1 - exp(-exposure * light), 1);   // any brightness lands below 1, as on film
}

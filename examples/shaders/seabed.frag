#version 450
// A wet surface in a pool of sunlight, with dark water around it.
layout(binding = 1) uniform Light { mat4 sunCamera; vec3 sun, eye; };
layout(binding = 2) uniform Material { vec4 base_color; float roughness; };
layout(binding = 3) uniform sampler2D base_color_texture;
layout(binding = 4) uniform sampler2DShadow shadowMap;

layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
layout(location = 2) in vec2 texturePlace;
layout(location = 0) out vec4 result;

const vec3 WATER = vec3(0.0033, 0.0185, 0.0296);

// The share of the sun that reaches a point, from comparisons on a spiral around it.
float sunlight(vec3 point) {
    vec3 seen = (sunCamera * vec4(point, 1)).xyz;
    float sum = 0;
    for (int i = 0; i < 12; i++) {
        vec2 offset = 0.001 * sqrt(i + 0.5) * vec2(cos(2.4 * i), sin(2.4 * i));
        sum += texture(shadowMap, vec3(seen.xy * 0.5 + 0.5 + offset, min(seen.z, 1)));
    }
    return sum / 12;
}

void main() {
    vec3 n = normalize(worldNormal), toSun = normalize(sun), toEye = normalize(eye - worldPosition);
    vec3 color = base_color.rgb * texture(base_color_texture, texturePlace).rgb;
    vec3 direct = vec3(1.05, 0.95, 0.75) * max(dot(n, toSun), 0) * sunlight(worldPosition + 0.03 * n);
    vec3 around = mix(vec3(0.14, 0.2, 0.24), vec3(0.2, 0.3, 0.42), 0.5 + 0.5 * n.y);
    float gloss = 1 - roughness;
    float highlight = gloss * pow(max(dot(n, normalize(toSun + toEye)), 0), 8 / (roughness * roughness));
    vec3 rim = gloss * vec3(0.1, 0.35, 0.45) * pow(1 - max(dot(n, toEye), 0), 3);
    vec3 lit = color * (direct + around) + 0.6 * highlight * direct + rim;
    result = vec4(mix(WATER, lit, exp(-pow(length(worldPosition.xz) / 3.3, 3))), 1);
}

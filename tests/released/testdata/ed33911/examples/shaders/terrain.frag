#version 450
layout(binding = 2) uniform sampler2D heights;
layout(binding = 3) uniform Air { vec3 eye, haze; };
layout(location = 0) in vec3 place;
layout(location = 0) out vec4 result;

void main() {
    vec4 land = texture(heights, place.xz / 16 + 0.5);
    vec3 n = normalize(land.xyz);
    vec3 albedo = mix(vec3(0.2, 0.16, 0.13), vec3(0.07, 0.17, 0.03), smoothstep(0.5, 0.75, n.y - 0.25 * land.a));
    albedo = mix(albedo, vec3(0.85), smoothstep(1.3, 1.4, land.a + 0.7 * n.y));
    albedo = mix(vec3(0.03, 0.15, 0.25), albedo, smoothstep(0, 0.02, land.a));
    vec3 light = vec3(1.5, 1.2, 0.85) * max(dot(n, normalize(vec3(-1, 0.6, 0.2))), 0) + 0.4 * haze;
    result = vec4(mix(albedo * light, haze, smoothstep(4, 16, distance(eye, place))), 1);
}

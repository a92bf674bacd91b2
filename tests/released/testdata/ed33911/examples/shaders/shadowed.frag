#version 450
layout(binding = 1) uniform Sun { mat4 sunView, sunProjection; vec3 sun; };
layout(binding = 2) uniform Material { vec3 tint; };
// A shadow sampler compares: it gives 1 where the depth that it is given is no further than the map's.
layout(binding = 3) uniform sampler2DShadow shadowMap;

layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
layout(location = 0) out vec4 result;

// The share of the sun that reaches a point. Nine comparisons soften the edge.
float sunlight(vec3 point) {
    vec3 seen = (sunProjection * sunView * vec4(point, 1)).xyz;
    vec2 texel = 1.0 / textureSize(shadowMap, 0);
    float sum = 0;
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++)
            sum += texture(shadowMap, vec3(seen.xy * 0.5 + 0.5 + vec2(x, y) * texel, seen.z));
    return sum / 9;
}

void main() {
    vec3 n = normalize(worldNormal);
    vec3 direct = vec3(1.15, 0.92, 0.62) * max(dot(n, normalize(sun)), 0) * sunlight(worldPosition + 0.02 * n);
    vec3 sky = vec3(0.24, 0.3, 0.44) * (0.75 + 0.25 * n.y);
    result = vec4(tint * (direct + sky), 1);
}

#version 450
// A matte surface under a warm sun and a blue sky.
layout(binding = 1) uniform Material { vec3 tint; };
layout(location = 1) in vec3 worldNormal;
layout(location = 0) out vec4 result;

void main() {
    vec3 n = normalize(worldNormal);
    vec3 sun = vec3(0.9, 0.8, 0.65) * max(dot(n, normalize(vec3(-0.3, 0.8, 0.6))), 0);
    vec3 sky = vec3(0.3, 0.35, 0.48) * (0.7 + 0.3 * n.y);
    result = vec4(tint * (sun + sky), 1);
}

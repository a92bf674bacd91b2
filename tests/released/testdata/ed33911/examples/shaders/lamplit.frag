#version 450
layout(binding = 2) uniform Lamp { vec3 lamp; float near, far; };
layout(binding = 3) uniform samplerCubeShadow shadow;
layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
layout(location = 2) in vec3 albedo;
layout(location = 0) out vec4 result;

void main() {
    vec3 n = normalize(worldNormal), ray = worldPosition + 0.03 * n - lamp;
    float ahead = max(abs(ray.x), max(abs(ray.y), abs(ray.z)));   // on the face that the ray goes through
    float lit = texture(shadow, vec4(ray, (1 - near / ahead) * far / (far - near)));
    vec3 direct = vec3(11, 7, 3.4) * lit * max(dot(n, -normalize(ray)), 0) / (1.5 + dot(ray, ray));
    result = vec4(albedo * (direct + vec3(0.025, 0.035, 0.08) * (1 + 0.5 * n.y)), 1);
}

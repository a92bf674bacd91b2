#version 450
// Metal that reflects a cube map. A higher mip level makes it look rougher.
layout(binding = 1) uniform Material { vec3 tint; float blur; vec3 eye; };
layout(binding = 2) uniform samplerCube sky;
layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
layout(location = 0) out vec4 result;

void main() {
    vec3 n = normalize(worldNormal), ray = normalize(worldPosition - eye);
    float grazing = pow(clamp(1 + dot(n, ray), 0, 1), 5);
    result = vec4(mix(tint, vec3(1), grazing) * textureLod(sky, reflect(ray, n), blur).rgb, 1);
}

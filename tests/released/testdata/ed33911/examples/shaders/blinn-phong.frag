#version 450
layout(binding = 1) uniform Lighting { vec3 eye, lamp, lampColor, fill, fillColor, ambient; };
layout(binding = 2) uniform Material { vec3 tint; float shininess; };

layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
layout(location = 0) out vec4 result;

// What one point light sends to the eye by way of this surface.
vec3 reflected(vec3 light, vec3 color) {
    vec3 n = normalize(worldNormal), toLight = light - worldPosition, l = normalize(toLight);
    // A mirror that faced this way would show the light. The nearer n is to it, the brighter the highlight.
    vec3 halfway = normalize(l + normalize(eye - worldPosition));
    float specular = pow(max(dot(n, halfway), 0), shininess) * shininess / 80;   // a tighter one is brighter
    return (tint + specular) * max(dot(n, l), 0) * color / dot(toLight, toLight);
}

void main() {
    result = vec4(tint * ambient + reflected(lamp, lampColor) + reflected(fill, fillColor), 1);
}

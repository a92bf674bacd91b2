#version 450
layout(binding = 0) uniform Place { mat4 camera, model; };

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 0) out vec3 worldPosition;
layout(location = 1) out vec3 worldNormal;
layout(location = 2) out vec2 texturePlace;

void main() {
    worldPosition = (model * vec4(position, 1)).xyz;
    worldNormal = mat3(model) * normal;
    texturePlace = uv;
    gl_Position = camera * vec4(worldPosition, 1);
}

#version 460
layout(binding = 0) uniform Camera { mat4 view, projection; };
layout(binding = 1) uniform Object { mat4 model; };

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 0) out vec3 worldPosition;
layout(location = 1) out vec3 worldNormal;
layout(location = 2) out vec2 coordinates;

void main() {
    worldPosition = (model * vec4(position, 1)).xyz;
    worldNormal = mat3(model) * normal;
    coordinates = uv;
    gl_Position = projection * view * vec4(worldPosition, 1);
}

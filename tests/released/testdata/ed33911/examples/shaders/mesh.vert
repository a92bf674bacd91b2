#version 450
// Places a mesh in the world, and looks at it through a camera.
layout(binding = 0) uniform Camera { mat4 view, projection; };
layout(push_constant) uniform Object { mat4 model; };

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 0) out vec3 worldPosition;
layout(location = 1) out vec3 worldNormal;

void main() {
    worldPosition = (model * vec4(position, 1)).xyz;
    worldNormal = transpose(inverse(mat3(model))) * normal;   // stays upright on a stretched surface
    gl_Position = projection * view * vec4(worldPosition, 1);
}

#version 450
layout(binding = 0) uniform Object { mat4 camera, model; int columns; };
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 0) out vec3 worldNormal;

void main() {
    // Instances stand in a square grid, each at a height of its own.
    vec2 cell = vec2(gl_InstanceIndex % columns, gl_InstanceIndex / columns) - (columns - 1) / 2;
    float height = 0.3 * sin(1.7 * cell.x + cell.y * cell.y) * sin(2.3 * cell.y + cell.x);
    gl_Position = camera * (model * vec4(position, 1) + vec4(0.8 * cell.x, height, 0.8 * cell.y, 0));
    worldNormal = mat3(model) * normal;
}

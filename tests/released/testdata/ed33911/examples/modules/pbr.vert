#version 450
layout(binding = 0) uniform Placement { mat4 camera, transform; };

// Every model offers these, whether its file has them or not.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec4 vertex_color;
layout(location = 4) in vec2 base_color_uv;
layout(location = 5) in vec2 metallic_roughness_uv;
layout(location = 6) in vec2 normal_uv;
layout(location = 7) in vec2 occlusion_uv;
layout(location = 8) in vec2 emissive_uv;

layout(location = 0) out vec3 worldPosition;
layout(location = 1) out vec3 worldNormal;
layout(location = 2) out vec4 worldTangent;
layout(location = 3) out vec4 tint;
layout(location = 4) out vec2 uvs[5];

void main() {
    worldPosition = (transform * vec4(position, 1)).xyz;
    worldNormal = transpose(inverse(mat3(transform))) * normal;
    worldTangent = vec4(mat3(transform) * tangent.xyz, tangent.w);
    tint = vertex_color;
    uvs = vec2[](base_color_uv, metallic_roughness_uv, normal_uv, occlusion_uv, emissive_uv);
    gl_Position = camera * vec4(worldPosition, 1);
}

#version 450
// Stands the instances of a mesh in a ring on the floor, as the camera or the lamp sees them.
#ifdef FROM_LAMP
#extension GL_EXT_multiview : require
layout(binding = 0) uniform Lamp { vec3 lamp; float near, far; };
#else
layout(binding = 0) uniform Camera { mat4 view, projection; };
#endif
layout(binding = 1) uniform Ring { vec3 size; float radius; vec3 tint; float count; };

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 0) out vec3 worldPosition;
layout(location = 1) out vec3 worldNormal;
layout(location = 2) out vec3 albedo;

void main() {
    float angle = radians(360) * (gl_InstanceIndex + 0.5) / count;
    mat3 turn = mat3(cos(angle), 0, -sin(angle), 0, 1, 0, sin(angle), 0, cos(angle));
    worldPosition = turn * ((position + vec3(0, 0.5, 0)) * size + vec3(0, 0, radius));
    worldNormal = turn * normal;
    albedo = tint;
#ifdef FROM_LAMP
    // For each face of a cube: what is to the right, what is down, and what is ahead.
    vec3 p = worldPosition - lamp;
    vec3 faces[] = {vec3(-p.z, -p.y, p.x), vec3(p.z, -p.y, -p.x), vec3(p.x, p.z, p.y),
                    vec3(p.x, -p.z, -p.y), vec3(p.x, -p.y, p.z), vec3(-p.x, -p.y, -p.z)};
    vec3 seen = faces[gl_ViewIndex];
    gl_Position = vec4(seen.xy, (seen.z - near) * far / (far - near), seen.z);
#else
    gl_Position = projection * view * vec4(worldPosition, 1);
#endif
}

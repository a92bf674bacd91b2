#version 450
#extension GL_EXT_multiview : require
layout(binding = 0) uniform Camera { mat4 view, projection; float apart, focus; };
layout(push_constant) uniform Object { mat4 model; };
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 1) out vec3 worldNormal;

void main() {
    vec4 seen = view * model * vec4(position, 1);
    // Move to this eye, and shear its view so that the two agree at the focus.
    seen.x -= (gl_ViewIndex - 0.5) * apart * (1 + seen.z / focus);
    gl_Position = projection * seen;
    worldNormal = mat3(model) * normal;
}

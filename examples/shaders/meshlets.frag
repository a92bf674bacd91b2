#version 460
#extension GL_EXT_mesh_shader : require
layout(location = 0) in vec3 normal;
layout(location = 1) in vec4 toEye;
layout(location = 2) perprimitiveEXT in vec3 paint;
layout(location = 0) out vec4 color;

void main() {
    const vec3 sun = normalize(vec3(-0.2, 0.8, 0.6)), night = vec3(0.005, 0.007, 0.014);
    vec3 n = normalize(normal), v = normalize(toEye.xyz);
    vec3 lit = paint * (0.12 + 0.08 * n.y + 0.9 * max(dot(n, sun), 0));
    lit += 0.45 * pow(max(dot(n, normalize(sun + v)), 0), 70);
    color = vec4(mix(night, lit, toEye.w), 1);
}

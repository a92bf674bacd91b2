#version 450
// A fir of 72 vertices: three cones of eight triangles.
layout(binding = 0) uniform Camera { mat4 camera; };
layout(location = 0) in vec4 tree;
layout(location = 0) out vec3 color;

void main() {
    int cone = gl_VertexIndex / 24, facet = gl_VertexIndex / 3 % 8, corner = gl_VertexIndex % 3;
    float angle = radians(45) * (facet + corner), radius = 0.36 - 0.09 * cone;
    vec3 p = corner == 2 ? vec3(0, 0.5, 0) : radius * vec3(cos(angle), 0, sin(angle));
    gl_Position = camera * vec4(vec3(tree.x, 0, tree.y) + tree.z * (p + vec3(0, 0.25 * cone, 0)), 1);
    float sun = max(-cos(radians(45) * (facet + 1.5)), 0);
    color = mix(vec3(0.02, 0.22, 0.09), vec3(0.3, 0.4, 0.04), tree.w * tree.w) * (0.3 + 0.15 * cone + sun);
}

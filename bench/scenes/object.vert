#version 450
layout(location = 0) out vec3 shade;
layout(binding = 0) uniform Object { mat4 transform; };

// One small triangle is the least that the driver can do for an object, so that the cost of its matrix shows.
void main() {
    shade = vec3(equal(ivec3(gl_VertexIndex), ivec3(0, 1, 2)));
    gl_Position = transform * vec4(shade.xy - 0.3, 0.0, 1.0);
}

#version 450
#include "lights.glsl"
layout(binding = 0) readonly buffer Lights { Light lights[]; };
layout(binding = 1) uniform Camera { mat4 view, projection; };
layout(location = 0) out vec3 color;

void main() {
    // A disc that faces the camera, as a strip that zigzags between its top and bottom edges.
    float angle = radians(22.5) * ((gl_VertexIndex + 1) / 2) * (gl_VertexIndex % 2 * 2 - 1);
    Light light = lights[gl_InstanceIndex];
    gl_Position = projection * (view * light.position + 0.045 * vec4(cos(angle), sin(angle), 0, 0));
    color = 24 * light.color.rgb + 1;
}

#version 450
layout(location = 0) out vec3 color;

const vec2 corners[3] = vec2[](vec2(0, -0.7), vec2(-0.6, 0.6), vec2(0.6, 0.6));

void main() {
    gl_Position = vec4(corners[gl_VertexIndex], 0, 1);
    color = mat3(1)[gl_VertexIndex];
}

#version 450
// Each instance is one square of a grid of 16 by 16.
layout(location = 0) out vec2 corner;

void main() {
    corner = vec2(gl_InstanceIndex % 16 + gl_VertexIndex % 2, gl_InstanceIndex / 16 + gl_VertexIndex / 2) - 8;
}

#version 450
layout(location = 0) out vec4 color;
layout(binding = 0) readonly buffer Cells { uint cells[64]; };

void main() {
    color = vec4(unpackUnorm4x8(cells[uint(gl_FragCoord.x) % 64]).rgb, 1.0);
}

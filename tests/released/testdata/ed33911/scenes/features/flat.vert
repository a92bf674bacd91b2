#version 450
layout(location = 0) in vec2 position;
layout(push_constant) uniform Place { float z; };
void main() { gl_Position = vec4(position, z, 1); }

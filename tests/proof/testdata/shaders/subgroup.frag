#version 450
#extension GL_KHR_shader_subgroup_basic : require
layout(location = 0) out vec4 color;
void main() { color = vec4(gl_SubgroupSize / 16.0); }

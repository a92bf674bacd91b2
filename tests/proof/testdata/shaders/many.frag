#version 450
#extension GL_EXT_nonuniform_qualifier : require
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform sampler2D src[];
void main() { color = textureLod(src[nonuniformEXT(int(gl_FragCoord.x) / 1024)], uv, 0); }

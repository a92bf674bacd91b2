#version 450
#extension GL_EXT_buffer_reference : require
layout(buffer_reference, buffer_reference_align = 4) buffer Word { uint word; };
layout(push_constant) uniform Addresses { Word src, dst; };
void main() { if (gl_GlobalInvocationID == uvec3(0)) dst.word = dst.word * 3 + src.word + 1; }

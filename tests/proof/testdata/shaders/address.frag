#version 450
#extension GL_EXT_buffer_reference : require
layout(location = 0) out vec4 color;
layout(buffer_reference, buffer_reference_align = 4) buffer Word { uint word; };
layout(binding = 0) uniform Addresses { Word src, dst; };
void main() { dst.word = 6; color = unpackUnorm4x8(src.word * 977); }

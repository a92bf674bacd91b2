#version 450
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
layout(buffer_reference, buffer_reference_align = 4) buffer Word { uint word; };
layout(binding = 0) readonly buffer Table { Word src, dst; } table;
void main() {
  bool hasBoth = uvec2(table.src) != uvec2(0) && uvec2(table.dst) != uvec2(0);
  if (hasBoth && gl_GlobalInvocationID == uvec3(0)) table.dst.word = table.dst.word * 5 + table.src.word + 1;
}

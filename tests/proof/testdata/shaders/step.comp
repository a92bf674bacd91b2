#version 450
layout(local_size_x = 16) in;
layout(binding = 0) readonly buffer Src { uint words[]; } src;
layout(binding = 1) buffer Dst { uint words[]; } dst;
void main() {
  int i = int(gl_GlobalInvocationID.x);
  if (i < dst.words.length() && gl_GlobalInvocationID.yz == uvec2(0)) dst.words[i] = dst.words[i] * 3 + src.words[i % src.words.length()] + 1;
}

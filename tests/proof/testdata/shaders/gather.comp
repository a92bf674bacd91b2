#version 450
layout(local_size_x = 16) in;
layout(binding = 0, rgba8) readonly uniform image2D src;
layout(binding = 1) writeonly buffer Dst { uint words[]; } dst;
void main() {
  int i = int(gl_GlobalInvocationID.x);
  if (i < dst.words.length()) dst.words[i] = packUnorm4x8(imageLoad(src, ivec2(i, i / 8) % imageSize(src)));
}

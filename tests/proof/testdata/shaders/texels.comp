#version 450
layout(local_size_x = 16) in;
layout(binding = 0) uniform usamplerBuffer src;
layout(binding = 1, r32ui) uniform uimageBuffer dst;
void main() {
  int i = int(gl_GlobalInvocationID.x);
  if (i < imageSize(dst) && gl_GlobalInvocationID.yz == uvec2(0)) imageStore(dst, i, imageLoad(dst, i) * 3 + texelFetch(src, i % textureSize(src)));
}

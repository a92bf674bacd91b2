#version 450
layout(local_size_x = 4, local_size_y = 4) in;
layout(binding = 0, r32ui) uniform uimage2D dst;
void main() {
  ivec2 p = ivec2(gl_GlobalInvocationID);
  if (all(lessThan(p, imageSize(dst))) && gl_GlobalInvocationID.z == 0) imageStore(dst, p, imageLoad(dst, p) * 3 + 1);
}

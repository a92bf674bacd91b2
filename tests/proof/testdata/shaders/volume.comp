#version 450
layout(local_size_x = 4, local_size_y = 4) in;
layout(binding = 0, rgba8) writeonly uniform image3D dst;
void main() {
  ivec3 p = ivec3(gl_GlobalInvocationID);
  if (all(lessThan(p, imageSize(dst)))) imageStore(dst, p, vec4(p, 8) / 8);
}

#version 450
layout(local_size_x = 4, local_size_y = 4) in;
layout(binding = 0, rgba8) writeonly uniform image2D dst;
layout(binding = 1) uniform sampler2D src;
void main() {
  ivec2 p = ivec2(gl_GlobalInvocationID);
  if (all(lessThan(p, imageSize(dst)))) imageStore(dst, p, textureLod(src, vec2(p) / 8, p.x & 1).gbra);
}

#include "cast.glsl"
layout(local_size_x = 4) in;
layout(binding = 1) buffer Dst { uint words[4]; } dst;
void main() {
  uint i = gl_LocalInvocationID.x;
  dst.words[i] = dst.words[i] * 3 + cast_ray(vec2(0.13 + 0.4 * i, 0.21));
}

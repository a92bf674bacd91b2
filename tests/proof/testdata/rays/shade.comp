#include <vkrun/query.glsl>
layout(binding = 1) buffer Dst { uint words[4]; } dst;
void main() {
  Hit hit;
  if (closest_hit(vec3(0.13, 0.21, -1), vec3(0, 0, 1), 1000, hit)) dst.words[0] += uint(16 * hit.position.z + 16);
}

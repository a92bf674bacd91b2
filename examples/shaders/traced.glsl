// What the shaders of traced-model.yaml hand to each other.
#extension GL_EXT_ray_tracing : require
#include <vkrun/hit.glsl>
#include "random.glsl"

struct Path {
    Hit hit;   // its distance is negative after a miss
    uint seed;
};

#include "traced.glsl"
layout(location = 0) rayPayloadInEXT Path path;
hitAttributeEXT vec2 barycentrics;

void main() { path.hit = hit_here(barycentrics); }

#include "traced.glsl"
layout(location = 0) rayPayloadInEXT Path path;

void main() { path.hit.distance = -1; }

#version 450
// How much more flows out of each cell than into it.
#include "fluid.glsl"
layout(binding = 0) uniform sampler2D velocity;
layout(location = 0) out float result;

void main() { result = (RIGHT(velocity).x - LEFT(velocity).x + BELOW(velocity).y - ABOVE(velocity).y) / 2; }

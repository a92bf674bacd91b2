#version 450
// Fluid runs from high pressure to low, and stands still at the walls.
#include "fluid.glsl"
layout(binding = 0) uniform sampler2D velocity;
layout(binding = 1) uniform sampler2D pressure;
layout(location = 0) out vec2 result;

void main() {
    result = texture(velocity, uv).xy - vec2(RIGHT(pressure).r - LEFT(pressure).r, BELOW(pressure).r - ABOVE(pressure).r) / 2;
    result *= step(1, min(uv, 1 - uv) * textureSize(velocity, 0));
}

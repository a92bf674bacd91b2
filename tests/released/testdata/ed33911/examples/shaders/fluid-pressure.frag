#version 450
// One Jacobi step towards the pressure that cancels the divergence. A slight leak keeps it from drifting.
#include "fluid.glsl"
layout(binding = 0) uniform sampler2D pressure;
layout(binding = 1) uniform sampler2D divergence;
layout(location = 0) out float result;

void main() {
    float around = LEFT(pressure).r + RIGHT(pressure).r + ABOVE(pressure).r + BELOW(pressure).r;
    result = 0.9995 * (around - texture(divergence, uv).r) / 4;
}

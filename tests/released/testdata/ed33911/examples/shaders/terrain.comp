#version 450
#include "noise.glsl"
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0, rgba16f) writeonly uniform image2D heights;

// The land is 16 units across. What lies below 0 is a lake.
float height(vec2 p) {
    float h = fractal(vec3(0.42 * p, 3), 6);
    return max(4.6 * h * h - 0.78, 0);
}

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    vec2 p = 16 * (texel + 0.5) / imageSize(heights), nudge = vec2(0.02, 0);
    float h = height(p);
    imageStore(heights, texel, vec4(normalize(vec3(h - height(p + nudge), nudge.x, h - height(p + nudge.yx))), h));
}

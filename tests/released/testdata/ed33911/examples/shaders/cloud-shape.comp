#version 450
#include "noise.glsl"
layout(local_size_x = 4, local_size_y = 4, local_size_z = 4) in;
layout(binding = 0, rgba16f) writeonly uniform image3D density;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    vec3 p = 2 * (texel + 0.5) / imageSize(density) - 1;
    float radius = length((p + vec3(0, 0.15, 0)) * vec3(1, p.y < -0.15 ? 2.4 : 1.25, 1.2));   // flatter below
    imageStore(density, texel, vec4(smoothstep(0, 0.12, 0.2 + 1.05 * fractal(3.6 * p, 4) - radius)));
}

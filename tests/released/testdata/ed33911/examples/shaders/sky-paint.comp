#version 450
#include "noise.glsl"
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0, rgba16f) writeonly uniform imageCube sky;

// The direction of a point on a face, whose coordinates run from -1 to 1.
vec3 direction(int face, vec2 p) {
    vec3 faces[] = {vec3(1, -p.y, -p.x), vec3(-1, -p.y, p.x), vec3(p.x, 1, p.y),
                    vec3(p.x, -1, -p.y), vec3(p.x, -p.y, 1), vec3(-p.x, -p.y, -1)};
    return normalize(faces[face]);
}

vec3 dusk(vec3 d) {
    float sun = max(dot(d, normalize(vec3(0.1, 0.22, -1))), 0);
    vec3 color = mix(vec3(1, 0.5, 0.22), vec3(0.03, 0.14, 0.5), 1 - exp(-5 * d.y));
    float cloud = smoothstep(0.48, 0.75, fractal(vec3(1.6 * d.xz / (d.y + 0.2), 0), 5));
    color = mix(color, vec3(1, 0.62, 0.5), 0.8 * cloud);
    return color + vec3(1, 0.7, 0.35) * (0.35 * pow(sun, 40) + 3 * pow(sun, 1500));
}

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    vec3 d = direction(texel.z, 2 * (texel.xy + 0.5) / imageSize(sky) - 1);
    float height = abs(d.y);   // below the horizon, a lake mirrors the sky
    float ridge = 0.3 * fractal(vec3(4 * normalize(d.xz), 5), 4) - 0.07;
    vec3 color = mix(vec3(0.07, 0.05, 0.1), dusk(vec3(d.x, height, d.z)), smoothstep(-0.004, 0.004, height - ridge));
    imageStore(sky, texel, vec4(d.y < 0 ? color * vec3(0.25, 0.35, 0.45) : color, 1));
}

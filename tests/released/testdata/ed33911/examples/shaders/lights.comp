#version 450
#include "lights.glsl"
layout(local_size_x = lightCount) in;
layout(binding = 0) writeonly buffer Lights { Light lights[]; };
layout(push_constant) uniform Frame { float time; };

const vec3 colors[4] = vec3[](vec3(1, 0.42, 0.08), vec3(0.05, 0.7, 0.65), vec3(1, 0.13, 0.16), vec3(0.15, 0.3, 1));

void main() {
    uint i = gl_LocalInvocationIndex;
    float radius = 1.6 + 0.12 * i, angle = 2.4 * i + time * (i % 2 == 0 ? 0.7 : -0.7) / radius;
    float height = 0.65 + 0.15 * sin(time + i) + (i < 8 ? 0.3 * i : 0);
    lights[i] = Light(vec4(radius * cos(angle), height, radius * sin(angle), 1), vec4(colors[i % 4], 0));
}

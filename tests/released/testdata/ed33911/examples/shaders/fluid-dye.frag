#version 450
// The flow carries dye, which the jets and the mouse add and which slowly fades.
#include "fluid.glsl"
layout(binding = 0) uniform sampler2D velocity;
layout(binding = 1) uniform sampler2D dye;
layout(push_constant) uniform Mouse { vec2 pointer; float mouse_down; };
layout(location = 0) out vec4 result;

const vec3 colors[jets] = {{4, 0.7, 0.08}, {0.08, 1.1, 4}, {2.6, 0.1, 1.1}};

void main() {
    vec3 color = 0.985 * texture(dye, uv - texture(velocity, uv).xy / textureSize(velocity, 0)).rgb;
    for (int i = 0; i < jets; i++) color = mix(color, colors[i], spot(nozzles[i], 0.014));
    result = vec4(mix(color, vec3(0.3, 3, 1), mouse_down * spot(pointer, 0.015)), 1);
}

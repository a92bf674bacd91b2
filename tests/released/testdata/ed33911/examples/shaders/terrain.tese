#version 450
layout(quads, fractional_even_spacing) in;
layout(binding = 1) uniform Camera { mat4 camera; };
layout(binding = 2) uniform sampler2D heights;
layout(location = 0) in vec2 patchCorner[];
layout(location = 0) out vec3 place;

void main() {
    place.xz = mix(patchCorner[0], patchCorner[3], gl_TessCoord.xy);
    place.y = textureLod(heights, place.xz / 16 + 0.5, 0).a;
    gl_Position = camera * vec4(place, 1);
}

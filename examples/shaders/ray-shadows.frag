#version 460
#include <vkrun/query.glsl>   // comes with vkrun, and has transmittance

layout(binding = 2) uniform Lighting { vec3 sun, eye, tint; float sun_size; int rays; };
layout(binding = 3) uniform sampler2D base_color_texture;   // the material's, or white

layout(location = 0) centroid in vec3 worldPosition;   // or an edge's pixel could start its rays inside the mesh
layout(location = 1) in vec3 worldNormal;
layout(location = 2) in vec2 coordinates;
layout(location = 0) out vec4 result;

// The share of the sun's disc that a point sees. The rays lie on a spiral, which each pixel turns by another angle.
float sunlight(vec3 point) {
    vec3 across = normalize(cross(sun, vec3(0, 1, 0))), up = cross(across, sun);
    float turn = 6.2832 * fract(dot(gl_FragCoord.xy, vec2(0.7549, 0.5698)));
    float sum = 0;
    for (int i = 0; i < rays; i++) {
        float angle = turn + 2.4 * i, radius = sun_size * sqrt((i + 0.5) / rays);
        sum += transmittance(point, sun + radius * (cos(angle) * across + sin(angle) * up), 100);
    }
    return sum / rays;
}

void main() {
    vec4 surface = texture(base_color_texture, coordinates);
    vec3 n = normalize(worldNormal), viewer = normalize(eye - worldPosition);
    float facing = max(dot(n, sun), 0);
    float lit = facing > 0 ? facing * sunlight(worldPosition + 0.01 * n) : 0;
    float gleam = pow(max(dot(n, normalize(sun + viewer)), 0), 80);
    vec3 around = mix(vec3(0.5, 0.36, 0.24), vec3(0.13, 0.17, 0.3), 0.5 + 0.5 * n.y);   // from the floor and from the sky
    vec3 color = tint * surface.rgb * around + vec3(2.1, 1.55, 0.95) * lit * (tint * surface.rgb + 0.2 * gleam);
    float dusk = smoothstep(2.5, 9, length(worldPosition.xz));
    result = vec4(mix(color, vec3(0.0123, 0.016, 0.0331), dusk), surface.a);
}

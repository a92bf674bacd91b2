#version 450
// The share of an evenly bright sky that a surface reflects: x times its reflectance when seen head on, plus y.
#include "pbr.glsl"
layout(location = 0) in vec2 uv;   // the cosine between the normal and the viewer, and the roughness
layout(location = 0) out vec2 response;

const int RAYS = 256;

// Grows as facets hide one another from a direction at that cosine from the normal.
float hidden(float cosine) { return sqrt(1 + pow(uv.y, 4) * (1 / (cosine * cosine) - 1)) / 2; }

void main() {
    vec3 viewer = direction(uv.x, 0);
    response = vec2(0);
    for (int i = 0; i < RAYS; i++) {
        vec3 facet = facetNormal(spread(i, RAYS), uv.y), ray = reflect(-viewer, facet);
        if (ray.z > 0) {
            float facing = clamp(dot(viewer, facet), 0, 1), fresnel = pow(1 - facing, 5);
            response += vec2(1 - fresnel, fresnel) * facing / (facet.z * viewer.z * (hidden(viewer.z) + hidden(ray.z)) * RAYS);
        }
    }
}

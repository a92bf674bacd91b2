// Ray queries in hit_world that mind the materials' alpha. They pass through boxes. docs/reference/rays.md describes them.
#ifndef VKRUN_QUERY_GLSL
#define VKRUN_QUERY_GLSL
#extension GL_EXT_ray_query : require
#include <vkrun/hit.glsl>

#define vkrun_is_triangle(query) (rayQueryGetIntersectionTypeEXT(query, false) == gl_RayQueryCandidateIntersectionTriangleEXT)
#define vkrun_coverage(query) hit_coverage(rayQueryGetIntersectionInstanceIdEXT(query, false), \
    rayQueryGetIntersectionPrimitiveIndexEXT(query, false), rayQueryGetIntersectionBarycentricsEXT(query, false))

// Finds the nearest surface within reach whose coverage is above the threshold, among the instances that share a bit with the mask.
bool closest_hit(vec3 origin, vec3 direction, float reach, uint mask, float threshold, out Hit hit) {
    rayQueryEXT query;
    rayQueryInitializeEXT(query, hit_world, gl_RayFlagsNoneEXT, mask, origin, 0, direction, reach);
    while (rayQueryProceedEXT(query)) {
        if (vkrun_is_triangle(query) && vkrun_coverage(query) > threshold) rayQueryConfirmIntersectionEXT(query);
    }
    if (rayQueryGetIntersectionTypeEXT(query, true) == gl_RayQueryCommittedIntersectionNoneEXT) return false;
    hit = hit_at(rayQueryGetIntersectionInstanceIdEXT(query, true), rayQueryGetIntersectionPrimitiveIndexEXT(query, true),
        rayQueryGetIntersectionBarycentricsEXT(query, true), rayQueryGetIntersectionObjectToWorldEXT(query, true),
        direction, rayQueryGetIntersectionTEXT(query, true));
    return true;
}

bool closest_hit(vec3 origin, vec3 direction, float reach, out Hit hit) { return closest_hit(origin, direction, reach, 0xff, 0.5, hit); }

// The share of light that gets through: 1 for a clear path, and 0 for one that is blocked.
float transmittance(vec3 origin, vec3 direction, float reach, uint mask) {
    rayQueryEXT query;
    rayQueryInitializeEXT(query, hit_world, gl_RayFlagsTerminateOnFirstHitEXT, mask, origin, 0, direction, reach);
    float share = 1;
    while (rayQueryProceedEXT(query)) {
        if (!vkrun_is_triangle(query)) continue;
        share *= 1 - vkrun_coverage(query);
        if (share == 0) rayQueryConfirmIntersectionEXT(query);
    }
    return rayQueryGetIntersectionTypeEXT(query, true) == gl_RayQueryCommittedIntersectionNoneEXT ? share : 0;
}

float transmittance(vec3 origin, vec3 direction, float reach) { return transmittance(origin, direction, reach, 0xff); }

#endif

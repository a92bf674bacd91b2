// Casts a ray along z from each place of a row, and writes how far it gets and what it hits. Box n counts as hit at 50 + n.
#extension GL_EXT_ray_query : require
layout(binding = 0) uniform accelerationStructureEXT world;
struct Probe { float distance, index; };
layout(binding = 1) writeonly buffer Found { Probe probes[]; };
layout(constant_id = 0) const uint mask = 255;

void main() {
    uint i = gl_GlobalInvocationID.x;
    rayQueryEXT query;
    rayQueryInitializeEXT(query, world, 0, mask, vec3(2 * i + 0.25, 0.25, 0), 0, vec3(0, 0, 1), 100);
    while (rayQueryProceedEXT(query)) {
        if (rayQueryGetIntersectionTypeEXT(query, false) == gl_RayQueryCandidateIntersectionAABBEXT) {
            rayQueryGenerateIntersectionEXT(query, 50 + rayQueryGetIntersectionPrimitiveIndexEXT(query, false));
        }
    }
    probes[i] = Probe(-1, -1);
    if (rayQueryGetIntersectionTypeEXT(query, true) != gl_RayQueryCommittedIntersectionNoneEXT) {
        probes[i] = Probe(rayQueryGetIntersectionTEXT(query, true), rayQueryGetIntersectionInstanceCustomIndexEXT(query, true));
    }
}

#extension GL_EXT_ray_query : require
layout(binding = 0) uniform accelerationStructureEXT worlds[2];

float upwards(accelerationStructureEXT world) {
    rayQueryEXT query;
    rayQueryInitializeEXT(query, world, 0, 255, vec3(0.1, 0, 0.2), 0, vec3(0, 1, 0), 100);
    while (rayQueryProceedEXT(query)) {}
    return rayQueryGetIntersectionTEXT(query, true);
}

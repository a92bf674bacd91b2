#extension GL_EXT_ray_query : require
layout(binding = 0) uniform accelerationStructureEXT world;

// It gives only the distance, which is the same whichever of two coincident surfaces is hit.
uint cast_ray(vec2 from) {
  rayQueryEXT query;
  rayQueryInitializeEXT(query, world, gl_RayFlagsOpaqueEXT, 3, vec3(from, -1), 0, vec3(0, 0, 1), 1000);
  while (rayQueryProceedEXT(query)) rayQueryGenerateIntersectionEXT(query, 900);
  return rayQueryGetIntersectionTypeEXT(query, true) == 0 ? 0 : uint(16 * rayQueryGetIntersectionTEXT(query, true));
}

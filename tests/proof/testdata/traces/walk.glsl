#extension GL_EXT_ray_tracing : require
#extension GL_EXT_ray_flags_primitive_culling : require
layout(primitive_culling);
layout(binding = 0) uniform accelerationStructureEXT world;
layout(constant_id = 0) const uint flags = 0;

#define cast_from(start, payload) traceRayEXT(world, flags, 3, 0, 0, 0, start, 0, vec3(0, 0, 1), 1000, payload)

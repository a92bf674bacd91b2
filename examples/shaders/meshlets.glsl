// What the task shader and the mesh shader share.
#extension GL_EXT_mesh_shader : require

struct Meshlet { vec4 sphere, cone; uint first_vertex, vertex_count, first_triangle, triangle_count; };
layout(binding = 0) readonly buffer Meshlets { Meshlet meshlets[]; };
layout(binding = 1) uniform View { mat4 sight, camera; vec3 eye; float time, haze; bool cull; };

struct Batch { mat4 model; uint knot; uint meshlets[32]; };
taskPayloadSharedEXT Batch batch;

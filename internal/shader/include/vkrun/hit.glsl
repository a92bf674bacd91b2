// What a ray has hit: the surface and its material. docs/reference/rays.md describes it.
// vkrun binds the tables, which graph/internal/resource/hittables.go lays out.
#ifndef VKRUN_HIT_GLSL
#define VKRUN_HIT_GLSL
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_nonuniform_qualifier : require

#ifndef HIT_SET
#define HIT_SET 3
#endif

struct Hit {
    float distance;
    uint instance, triangle, material;
    vec3 position;
    vec3 normal, face_normal;   // both on the side that the ray came from
    bool is_front;
    vec2 uv;
    vec4 base_color;
    vec3 emissive;
    float metallic, roughness, occlusion;
    bool unlit, double_sided;
};

layout(buffer_reference, buffer_reference_align = 4) readonly buffer VkrunFloats { float at[]; };
layout(buffer_reference, buffer_reference_align = 4) readonly buffer VkrunUints { uint at[]; };

// The attributes. Each of a material's five textures has its own coordinates, and those share one size.
const int vkrun_positions = 0, vkrun_normals = 1, vkrun_tangents = 2, vkrun_colors = 3, vkrun_uvs = 4;

struct VkrunMesh {
    VkrunFloats attributes[9];
    VkrunUints indices, triangle_materials;
    uint sizes[5];   // the floats of one vertex, or 0 if the mesh lacks the attribute
    uint has_indices, has_triangle_materials, first_material, last_triangle, last_vertex;
};

// The textures are those of base colour, metal and roughness, normals, occlusion and emission. -1 is none.
struct VkrunMaterial {
    vec4 base_color;
    vec3 emissive;
    float metallic, roughness, normal_scale, occlusion_strength, alpha_cutoff;
    uint blends, unlit, double_sided;
    int textures[5];
};

layout(set = HIT_SET, binding = 0) uniform accelerationStructureEXT hit_world;
layout(set = HIT_SET, binding = 1) readonly buffer VkrunHitInstances { uint vkrun_mesh_of[]; };
layout(set = HIT_SET, binding = 2) readonly buffer VkrunHitMeshes { VkrunMesh vkrun_meshes[]; };
layout(set = HIT_SET, binding = 3) readonly buffer VkrunHitMaterials { VkrunMaterial vkrun_materials[]; };
layout(set = HIT_SET, binding = 4) uniform sampler2D vkrun_hit_textures[];

struct VkrunPoint { uint mesh, material; uvec3 corners; vec3 weights; };

// No number leads out of a buffer. Without these bounds, Mesa 25.0's lavapipe crashes in some fragment shaders whose rays are all valid.
VkrunPoint vkrun_point(uint instance, uint triangle, vec2 barycentrics) {
    VkrunPoint point;
    point.mesh = vkrun_mesh_of[min(instance, vkrun_mesh_of.length() - 1)];
    triangle = min(triangle, vkrun_meshes[point.mesh].last_triangle);
    point.material = vkrun_meshes[point.mesh].first_material;
    if (vkrun_meshes[point.mesh].has_triangle_materials != 0) point.material += vkrun_meshes[point.mesh].triangle_materials.at[triangle];
    point.corners = 3 * triangle + uvec3(0, 1, 2);
    if (vkrun_meshes[point.mesh].has_indices != 0) {
        VkrunUints indices = vkrun_meshes[point.mesh].indices;
        point.corners = uvec3(indices.at[point.corners.x], indices.at[point.corners.y], indices.at[point.corners.z]);
    }
    point.corners = min(point.corners, vkrun_meshes[point.mesh].last_vertex);
    point.weights = vec3(1 - barycentrics.x - barycentrics.y, barycentrics);
    return point;
}

// The components that the attribute lacks keep their value.
vec4 vkrun_vertex(uint mesh, int which, uint vertex, vec4 value) {
    VkrunFloats values = vkrun_meshes[mesh].attributes[which];
    uint size = vkrun_meshes[mesh].sizes[min(which, vkrun_uvs)];
    if (size > 0) value.x = values.at[size * vertex];
    if (size > 1) value.y = values.at[size * vertex + 1];
    if (size > 2) value.z = values.at[size * vertex + 2];
    if (size > 3) value.w = values.at[size * vertex + 3];
    return value;
}

vec4 vkrun_attribute(VkrunPoint point, int which, vec4 value) {
    return point.weights.x * vkrun_vertex(point.mesh, which, point.corners.x, value)
        + point.weights.y * vkrun_vertex(point.mesh, which, point.corners.y, value)
        + point.weights.z * vkrun_vertex(point.mesh, which, point.corners.z, value);
}

vec2 vkrun_uv(VkrunPoint point, int slot) { return vkrun_attribute(point, vkrun_uvs + slot, vec4(0)).xy; }

vec4 vkrun_texel(VkrunPoint point, int slot) {
    int index = vkrun_materials[point.material].textures[slot];
    return index < 0 ? vec4(1) : textureLod(vkrun_hit_textures[nonuniformEXT(index)], vkrun_uv(point, slot), 0);
}

vec4 vkrun_base_color(VkrunPoint point) {
    vec4 tint = vkrun_attribute(point, vkrun_colors, vec4(1));
    return vkrun_materials[point.material].base_color * tint * vkrun_texel(point, 0);
}

vec3 vkrun_unit(vec3 v, vec3 otherwise) { return dot(v, v) > 1e-36 ? normalize(v) : otherwise; }

// Bends a normal by the material's normal map. A BC5 texture has no z.
vec3 vkrun_bumped(VkrunPoint point, vec3 normal, mat3 to_world) {
    if (vkrun_materials[point.material].textures[2] < 0) return normal;
    vec4 tangent = vkrun_attribute(point, vkrun_tangents, vec4(0));
    vec3 along = vkrun_unit(to_world * tangent.xyz, vec3(0));
    vec3 across = cross(normal, along) * sign(tangent.w * determinant(to_world));
    vec2 slope = 2 * vkrun_texel(point, 2).xy - 1;
    vec3 bump = vec3(vkrun_materials[point.material].normal_scale * slope, sqrt(max(1 - dot(slope, slope), 1e-4)));
    return vkrun_unit(mat3(along, across, normal) * bump, normal);
}

// How much of a ray the surface stops: 0 or 1 if its material masks, its alpha if it blends, and else 1.
float hit_coverage(uint instance, uint triangle, vec2 barycentrics) {
    VkrunPoint point = vkrun_point(instance, triangle, barycentrics);
    float cutoff = vkrun_materials[point.material].alpha_cutoff;
    bool blends = vkrun_materials[point.material].blends != 0;
    if (cutoff == 0 && !blends) return 1;
    float alpha = vkrun_base_color(point).a;
    return blends ? clamp(alpha, 0, 1) : step(cutoff, alpha);
}

Hit hit_at(uint instance, uint triangle, vec2 barycentrics, mat4x3 to_world, vec3 direction, float distance) {
    VkrunPoint point = vkrun_point(instance, triangle, barycentrics);
    vec3 a = vkrun_vertex(point.mesh, vkrun_positions, point.corners.x, vec4(0)).xyz;
    vec3 b = vkrun_vertex(point.mesh, vkrun_positions, point.corners.y, vec4(0)).xyz;
    vec3 c = vkrun_vertex(point.mesh, vkrun_positions, point.corners.z, vec4(0)).xyz;
    mat3 normal_to_world = transpose(inverse(mat3(to_world)));
    vec3 face = vkrun_unit(normal_to_world * vkrun_unit(cross(b - a, c - a), vec3(0)), -normalize(direction));
    vec3 given = vkrun_attribute(point, vkrun_normals, vec4(0)).xyz;
    vec3 normal = vkrun_unit(normal_to_world * given, face);
    float outward = dot(normal, face) < 0 ? -1 : 1;   // a model's normals may disagree with its winding

    Hit hit;
    hit.distance = distance;
    hit.instance = instance;
    hit.triangle = triangle;
    hit.material = point.material - vkrun_meshes[point.mesh].first_material;
    hit.position = to_world * vec4(mat3(a, b, c) * point.weights, 1);
    hit.is_front = dot(face, direction) < 0;
    hit.face_normal = hit.is_front ? face : -face;
    hit.normal = vkrun_bumped(point, normal, mat3(to_world)) * (hit.is_front ? outward : -outward);
    hit.uv = vkrun_uv(point, 0);

    vec4 finish = vkrun_texel(point, 1);
    hit.base_color = vkrun_base_color(point);
    hit.emissive = vkrun_materials[point.material].emissive * vkrun_texel(point, 4).rgb;
    hit.metallic = vkrun_materials[point.material].metallic * finish.b;
    hit.roughness = vkrun_materials[point.material].roughness * finish.g;
    hit.occlusion = mix(1, vkrun_texel(point, 3).r, vkrun_materials[point.material].occlusion_strength);
    hit.unlit = vkrun_materials[point.material].unlit != 0;
    hit.double_sided = vkrun_materials[point.material].double_sided != 0;
    return hit;
}

// Where a ray in that direction starts, so that rounding does not make it hit the same surface.
vec3 hit_leave(Hit hit, vec3 direction) {
    vec3 size = abs(hit.position);
    float gap = 1e-4 * max(max(size.x, size.y), max(size.z, 0.1));
    return hit.position + hit.face_normal * (dot(direction, hit.face_normal) < 0 ? -gap : gap);
}

// For closest-hit and any-hit shaders, given their hitAttributeEXT vec2.
#define hit_here(barycentrics) \
    hit_at(gl_InstanceID, gl_PrimitiveID, barycentrics, gl_ObjectToWorldEXT, gl_WorldRayDirectionEXT, gl_HitTEXT)
#define hit_coverage_here(barycentrics) hit_coverage(gl_InstanceID, gl_PrimitiveID, barycentrics)

#endif

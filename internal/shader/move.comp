#version 450
// Morphs and skins an animated model, a vertex to an invocation. asset/rig has the steps, and the layouts of Rig and pose.
// It is compiled for each number of ATTRIBUTES: positions, with normals, and with tangents too.
layout(local_size_x = 128) in;

layout(constant_id = 0) const bool MORPHS = false;
layout(constant_id = 1) const bool FLAT_NORMALS = false;

layout(push_constant) uniform Sections { uint vertices, first_link, first_tangent, first_weight; };
layout(binding = 0) uniform samplerBuffer pose;
layout(binding = 1) readonly buffer Rig { uvec4 records[]; };
layout(binding = 2) writeonly buffer Positions { float positions[]; };
#if ATTRIBUTES > 1
layout(binding = 3) writeonly buffer Normals { float normals[]; };
#endif
#if ATTRIBUTES > 2
layout(binding = 4) writeonly buffer Tangents { vec4 tangents[]; };
#endif

struct Vertex {
    vec3 position, normal;
    vec4 tangent;
    mat3x4 rows;  // of the sum of its joints' matrices
};

mat3x4 joint(uint row) {
    return mat3x4(texelFetch(pose, int(row)), texelFetch(pose, int(row) + 1), texelFetch(pose, int(row) + 2));
}

mat3x4 weighted_pair(uint record) {
    uvec4 pair = records[record];
    return joint(pair.x) * uintBitsToFloat(pair.y) + joint(pair.z) * uintBitsToFloat(pair.w);
}

Vertex morphed(uint index) {
    uvec4 first = records[2 * index];
    uvec4 second = records[2 * index + 1];
    Vertex v = Vertex(uintBitsToFloat(first.xyz), uintBitsToFloat(second.xyz), vec4(0), mat3x4(0));
#if ATTRIBUTES > 2
    v.tangent = uintBitsToFloat(records[first_tangent + index]);
#endif
    // Lavapipe runs any loop once more, masked, so the usual four joints stay out of it.
    // A loop with its test at the end would spare that too, but SwiftShader then loses the sums.
    v.rows = weighted_pair(first.w);
    if (first.w + 1 < second.w) v.rows += weighted_pair(first.w + 1);
    if (first.w + 2 < second.w) {
        for (uint at = first.w + 2; at < second.w; at++) v.rows += weighted_pair(at);
    }
    if (MORPHS) {
        uvec2 deltas = records[first_link + index].xy;
        for (uint at = deltas.x; at < deltas.y; at += ATTRIBUTES) {
            uvec4 delta = records[at];
            float weight = texelFetch(pose, int(first_weight + delta.w)).x;
            v.position += weight * uintBitsToFloat(delta.xyz);
#if ATTRIBUTES > 1
            v.normal += weight * uintBitsToFloat(records[at + 1].xyz);
#endif
#if ATTRIBUTES > 2
            v.tangent.xyz += weight * uintBitsToFloat(records[at + 2].xyz);
#endif
        }
    }
    return v;
}

vec3 placed(Vertex v) { return vec4(v.position, 1) * v.rows; }

// It divides first, since the square of a small model's cofactors is too small for a float.
vec3 unit_or(vec3 v, vec3 otherwise) {
    float largest = max(abs(v.x), max(abs(v.y), abs(v.z)));
    return largest > 1e-36 ? normalize(v / largest) : otherwise;
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= vertices) return;
    Vertex v = morphed(index);
    vec3 position = placed(v);
    positions[3 * index] = position.x;
    positions[3 * index + 1] = position.y;
    positions[3 * index + 2] = position.z;

#if ATTRIBUTES > 1
    vec3 x = v.rows[0].xyz, y = v.rows[1].xyz, z = v.rows[2].xyz;
    mat3 cofactors = mat3(cross(y, z), cross(z, x), cross(x, y));
    float handedness = dot(x, cofactors[0]) < 0 ? -1 : 1;
    vec3 normal = v.normal * cofactors * handedness;
    if (FLAT_NORMALS) {
        uvec2 corners = records[first_link + index].zw;
        if (corners.x != corners.y) normal = cross(placed(morphed(corners.x)) - position, placed(morphed(corners.y)) - position);
    }
    normal = unit_or(normal, vec3(0, 1, 0));
    normals[3 * index] = normal.x;
    normals[3 * index + 1] = normal.y;
    normals[3 * index + 2] = normal.z;
#endif

#if ATTRIBUTES > 2
    vec3 tangent = vec4(v.tangent.xyz, 0) * v.rows;
    bool is_computed = abs(v.tangent.w) > 1;
    if (is_computed) tangent -= normal * dot(normal, tangent);
    tangents[index] = vec4(unit_or(tangent, vec3(1, 0, 0)), sign(v.tangent.w) * handedness);
#endif
}

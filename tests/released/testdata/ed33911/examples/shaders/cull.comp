#version 450
#include "random.glsl"
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform Wood { mat4 sight; uint side; };
layout(binding = 1) writeonly buffer Seen { vec4 seen[]; };
layout(binding = 2) buffer Command { uint vertexCount, instanceCount; };

// Whether any of a ball is inside the six planes of what the walker sees.
bool visible(vec3 centre, float radius) {
    mat4 rows = transpose(sight);
    vec4 planes[] = {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1], rows[2], rows[3] - rows[2]};
    for (int i = 0; i < 6; i++)
        if (dot(planes[i], vec4(centre, 1)) < -radius * length(planes[i].xyz)) return false;
    return true;
}

void main() {
    uvec2 cell = gl_GlobalInvocationID.xy;
    if (cell.x >= side || cell.y >= side) return;
    uint seed = 4 * (cell.y * side + cell.x);
    if (seed == 0) vertexCount = 72;
    vec2 place = cell + 0.7 * vec2(random(seed), random(seed + 1)) - side / 2.0;
    float size = 0.7 + 0.7 * random(seed + 2);
    if (visible(vec3(place.x, size / 2, place.y), 0.6 * size))
        seen[atomicAdd(instanceCount, 1)] = vec4(place, size, random(seed + 3));
}

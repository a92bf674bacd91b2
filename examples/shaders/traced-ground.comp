// Puts the ground at the model's lowest vertex.
layout(local_size_x = 128) in;
layout(binding = 0) readonly buffer Positions { float coordinates[]; };
layout(binding = 1) writeonly buffer Ground { float height; };

shared float lowest[128];

void main() {
    uint lane = gl_LocalInvocationIndex;
    float y = 1e9;
    for (uint at = 3 * lane + 1; at < coordinates.length(); at += 3 * 128) y = min(y, coordinates[at]);
    lowest[lane] = y;
    barrier();
    if (lane > 0) return;
    for (uint other = 1; other < 128; other++) y = min(y, lowest[other]);
    height = y;
}

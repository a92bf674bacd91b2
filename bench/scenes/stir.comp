#version 450
layout(local_size_x = 64) in;
layout(binding = 0) readonly buffer Before { uint before[64]; };
layout(binding = 1) writeonly buffer After { uint after[64]; };

// Every round changes every cell, so the picture shows whether all of them ran.
void main() {
    uint i = gl_LocalInvocationIndex;
    after[i] = 5 * before[i] + before[(i + 1) % 64] / 3 + i;
}

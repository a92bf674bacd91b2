#version 450
// Every number below keys once, in a jumbled order: each of these steps can be undone, so none is lost.
layout(local_size_x = 64) in;
layout(binding = 0) writeonly buffer List { uint list[]; };
layout(push_constant) uniform Size { uint keys, bits; };

void main() {
    uint i = gl_GlobalInvocationID.x, key = i;
    for (int turn = 0; turn < 3; turn++) {
        key = (key * 40503 + 12345) % keys;
        key ^= key >> (bits + 1) / 2;
    }
    if (i < keys) list[i] = key;
}

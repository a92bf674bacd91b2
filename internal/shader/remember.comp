#version 450
// Copies a mesh's positions to its previous_position, before a frame moves them.
// A paused frame may be drawn again, and then has the same past. So each invocation notes the frame in which it last copied.
layout(local_size_x = 128) in;

const uint NUMBERS_PER_INVOCATION = 12;

layout(binding = 0) uniform Frame { uint frame, numbers; };
layout(binding = 1) readonly buffer Positions { float positions[]; };
layout(binding = 2) writeonly buffer Previous { float previous[]; };
layout(binding = 3) buffer Stamps { uint stamps[]; };

void main() {
    uint index = gl_GlobalInvocationID.x;
    uint first = index * NUMBERS_PER_INVOCATION;
    if (first >= numbers || stamps[index] == frame + 1) return;
    stamps[index] = frame + 1;
    for (uint i = first; i < min(first + NUMBERS_PER_INVOCATION, numbers); i++) previous[i] = positions[i];
}

#version 450
// Adds up the counts of a query with multiview, which Vulkan may spread over the views in any way.
// The buffer has a row of 64-bit counts for each view, and each workgroup sums one column into the first row.
layout(local_size_x = 1) in;
layout(binding = 0) buffer Counts { uvec2 counts[]; };

void main() {
    uvec2 sum = uvec2(0);
    for (uint i = gl_WorkGroupID.x; i < counts.length(); i += gl_NumWorkGroups.x) {
        sum += counts[i];
        if (sum.x < counts[i].x) sum.y++;
    }
    counts[gl_WorkGroupID.x] = sum;
}

#version 450
layout(local_size_x_id = 0) in;
layout(constant_id = 1) const uint length = 1;
layout(binding = 0) writeonly buffer Dst { uint words[length]; } dst;
void main() { if (gl_GlobalInvocationID.x < length) dst.words[gl_GlobalInvocationID.x] = gl_WorkGroupSize.x; }

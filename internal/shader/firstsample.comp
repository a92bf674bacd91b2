#version 450
// Reads a multisampled depth image, which Vulkan 1.1 can neither copy to a buffer nor resolve.
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform sampler2DMS depth;
layout(binding = 1) writeonly buffer Pixels { float pixels[]; };

void main() {
    ivec2 size = textureSize(depth), p = ivec2(gl_GlobalInvocationID.xy);
    if (all(lessThan(p, size))) pixels[p.y * size.x + p.x] = texelFetch(depth, p, 0).r;
}

#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) uniform sampler2D source;
layout(binding = 1, rgba8) writeonly uniform image2D target;
layout(binding = 2) buffer Counts { uint total; uint largest; };
void main() {
    imageStore(target, ivec2(gl_GlobalInvocationID.xy), texelFetch(source, ivec2(0), 0));
    atomicAdd(total, 1);
}

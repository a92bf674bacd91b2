#version 450
layout(local_size_x = 4, local_size_y = 4) in;
layout(binding = 0, rgba8) uniform image2D images[];
void main() {
  ivec2 p = ivec2(gl_GlobalInvocationID);
  if (all(lessThan(p, min(imageSize(images[0]), imageSize(images[1]))))) imageStore(images[1], p, imageLoad(images[0], p).gbar);
}

#version 450
layout(local_size_x = 1) in;
layout(binding = 0) buffer Dst { float numbers[]; } dst;
void main() {
  int i = int(gl_GlobalInvocationID.x);
  if (i < dst.numbers.length() && gl_GlobalInvocationID.yz == uvec2(0)) dst.numbers[i] *= -0.75;
}

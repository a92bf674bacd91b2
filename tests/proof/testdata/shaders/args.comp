#version 450
layout(local_size_x = 1) in;
layout(binding = 0) writeonly buffer Dst { uint words[5]; } dst;
void main() {
  dst.words = uint[](3, 2, 1, 0, 0);
}

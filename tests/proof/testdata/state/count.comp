#version 450
layout(binding = 0) buffer Total { uint total; };
layout(push_constant) uniform Values { uint amount; };
void main() { total += amount; }

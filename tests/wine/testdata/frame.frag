#version 450
layout(binding = 0) uniform Frame { float frame; };
layout(location = 0) out vec4 color;
void main() { color = vec4(mod(frame, 256) / 255, 1, 0, 1); }

#version 450
layout(binding = 0) uniform sampler2D keys;
layout(binding = 1) uniform Values { vec3 eye; float gain; };
layout(location = 0) out vec4 color;

void main() { color = vec4(texelFetch(keys, ivec2(87, 0), 0).r, gain, eye.x + eye.z, 1); }

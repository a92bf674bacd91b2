#include "cast.glsl"
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
void main() { color = unpackUnorm4x8(cast_ray(uv + vec2(0.01, 0.03)) * 977); }

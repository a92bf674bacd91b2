#extension GL_EXT_ray_tracing : require
layout(binding = 2) uniform sampler2D src;
layout(location = 0) rayPayloadInEXT uvec2 found;
void main() { found.x += uint(255 * clamp(textureLod(src, vec2(0.3), 0).r, 0, 1)); }

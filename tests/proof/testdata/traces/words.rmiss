#extension GL_EXT_ray_tracing : require
layout(binding = 2) readonly buffer Src { uint words[]; } src;
layout(location = 0) rayPayloadInEXT uvec2 found;
void main() { found.x += src.words[gl_LaunchIDEXT.x % src.words.length()]; }

#version 460
#extension GL_EXT_ray_tracing : require
layout(location = 0) rayPayloadInEXT vec3 color;

void main() { color = vec3(gl_InstanceID % 256, 50 * gl_PrimitiveID, 200) / 255; }

#version 450
layout(local_size_x = 4, local_size_y = 4, local_size_z = 4) in;
layout(binding = 0) uniform Sun { vec3 sun; };
layout(binding = 1) uniform sampler3D density;
layout(binding = 2, rgba16f) writeonly uniform image3D cloud;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    vec3 p = (texel + 0.5) / imageSize(cloud);
    float inTheWay = 0;
    for (int i = 1; i <= 8; i++) inTheWay += texture(density, p + 0.025 * i * sun).r;
    vec3 light = vec3(1.05, 0.8, 0.55) * exp(-0.55 * inTheWay) + vec3(0.14, 0.18, 0.32) * (0.2 + p.y);
    imageStore(cloud, texel, vec4(light, texture(density, p).r));
}

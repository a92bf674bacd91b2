#version 450
// Blurs the sky as a surface of some roughness does when it is seen head on.
#include "pbr.glsl"
layout(local_size_x = 4, local_size_y = 4) in;
layout(binding = 0) uniform samplerCube sky;
layout(binding = 1, rgba16f) writeonly uniform imageCube result;
layout(push_constant) uniform Surface { float roughness; bool matte; };

const int RAYS = 192;

vec3 throughTexel(ivec3 texel) {
    vec2 p = 2 * (texel.xy + 0.5) / imageSize(result) - 1;
    vec3 faces[6] = {vec3(1, -p.y, -p.x), vec3(-1, -p.y, p.x), vec3(p.x, 1, p.y), vec3(p.x, -1, -p.y), vec3(p.x, -p.y, 1), vec3(-p.x, -p.y, -1)};
    return normalize(faces[texel.z]);
}

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    vec3 normal = throughTexel(texel), side = normalize(cross(abs(normal.y) < 0.99 ? vec3(0, 1, 0) : vec3(1, 0, 0), normal));
    mat3 toWorld = mat3(side, cross(normal, side), normal);
    float texelAngle = 4 * PI / (6 * pow(textureSize(sky, 0).x, 2));
    vec4 sum = vec4(0);
    for (int i = 0; i < RAYS; i++) {
        vec2 point = spread(i, RAYS);
        vec3 facet = facetNormal(point, roughness);
        vec3 ray = matte ? direction(sqrt(1 - point.x), point.y) : reflect(vec3(0, 0, -1), facet);
        float density = matte ? ray.z / PI : facetDensity(facet.z, roughness) / 4;
        // Each ray reads the level whose texels are as wide as the gap to the next ray, so a small sun makes no speckles.
        float level = 0.5 * log2(1 / (RAYS * density * texelAngle)) + 0.5;
        sum += vec4(textureLod(sky, toWorld * ray, level).rgb, 1) * (matte ? 1 : max(ray.z, 0));
    }
    imageStore(result, texel, min(sum / sum.a, 60000));   // a half float ends soon after
}

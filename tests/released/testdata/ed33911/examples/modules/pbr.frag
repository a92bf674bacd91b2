#version 450
// glTF's metallic-roughness material, lit by a prefiltered sky.
layout(push_constant) uniform Material {
    vec4 base_color;
    vec3 emissive;
    float metallic, roughness, normal_scale, occlusion_strength, alpha_cutoff;
    bool alpha_blend, unlit;
};
layout(binding = 1) uniform sampler2D base_color_texture;
layout(binding = 2) uniform sampler2D metallic_roughness_texture;
layout(binding = 3) uniform sampler2D normal_texture;
layout(binding = 4) uniform sampler2D occlusion_texture;
layout(binding = 5) uniform sampler2D emissive_texture;

layout(binding = 6) uniform Viewer { vec3 eye; };
layout(binding = 7) uniform samplerCube sky;
layout(binding = 8) uniform samplerCube reflections;
layout(binding = 9) uniform samplerCube irradiance;
layout(binding = 10) uniform sampler2D response;

layout(location = 0) in vec3 worldPosition;
layout(location = 1) in vec3 worldNormal;
layout(location = 2) in vec4 worldTangent;
layout(location = 3) in vec4 tint;
layout(location = 4) in vec2 uvs[5];
layout(location = 0) out vec4 result;

vec3 surfaceNormal() {
    vec3 normal = normalize(worldNormal), along = worldTangent.xyz / max(length(worldTangent.xyz), 1e-9);
    vec2 slope = 2 * texture(normal_texture, uvs[2]).xy - 1;
    vec3 bump = vec3(normal_scale * slope, sqrt(max(1 - dot(slope, slope), 1e-4)));   // a BC5 texture has no z
    return normalize(mat3(along, cross(normal, along) * worldTangent.w, normal) * bump) * (gl_FrontFacing ? 1 : -1);
}

// The levels of reflections are for a roughness of 0.2, 0.4 and so on. The sky itself is for 0.
vec3 reflected(vec3 ray, float rough) {
    return mix(texture(sky, ray).rgb, textureLod(reflections, ray, 5 * rough - 1).rgb, smoothstep(0, 0.2, rough));
}

void main() {
    vec4 color = base_color * tint * texture(base_color_texture, uvs[0]);
    vec4 finish = texture(metallic_roughness_texture, uvs[1]);
    float rough = roughness * finish.g, metal = metallic * finish.b;
    vec3 normal = surfaceNormal(), viewer = normalize(eye - worldPosition);

    vec2 share = texture(response, vec2(abs(dot(normal, viewer)), rough)).xy;
    float gloss = 0.04 * share.x + share.y;   // what is no metal reflects 4% head on, and the rest gets to its colour
    vec3 mirrored = reflected(reflect(-viewer, normal), rough), gathered = color.rgb * texture(irradiance, normal).rgb;
    vec3 light = mix(mix(gathered, mirrored, gloss), mirrored * (color.rgb * share.x + share.y), metal);
    light *= mix(1, texture(occlusion_texture, uvs[3]).r, occlusion_strength);
    light += emissive * texture(emissive_texture, uvs[4]).rgb;

    if (color.a < alpha_cutoff) discard;   // last, since a texture's level is found from the neighbouring pixels
    result = vec4(unlit ? color.rgb : min(light, 60000), alpha_blend ? color.a : 1);
}

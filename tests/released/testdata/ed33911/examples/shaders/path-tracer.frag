#version 450
// Follows one path of light back from the camera, among three balls on a round table.
#include "random.glsl"
layout(binding = 0) uniform sampler2D before;
layout(binding = 1) uniform Values {
    mat4 to_world, projection;
    vec3 paint;
    float paths, roughness, aperture, lamp;
    int bounces;
};
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 mean;

const int MATTE = 0, GLASS = 1, METAL = 2, TABLE = 3, SKY = 4;
const vec4 balls[3] = {{-1.45, 0.6, 0.3, 0.6}, {0.15, 0.55, 1.1, 0.55}, {0.75, 0.85, -0.7, 0.85}};   // centre and radius
const vec3 toLamp = normalize(vec3(-0.6, 0.9, 0.45));

uint seed;
float next() { return random(seed++); }

vec3 anyDirection() {
    float z = 2 * next() - 1, turn = 6.2831853 * next();
    return vec3(sqrt(1 - z * z) * vec2(cos(turn), sin(turn)), z);
}

// Returns what a ray meets first, and how far along it.
int meet(vec3 from, vec3 along, out float nearest) {
    nearest = -from.y / along.y;
    int what = nearest > 1e-3 && length((from + nearest * along).xz) < 3.4 ? TABLE : SKY;
    if (what == SKY) nearest = 1e9;
    for (int i = 0; i < 3; i++) {
        vec3 arm = balls[i].xyz - from;
        float middle = dot(arm, along), inside = middle * middle - dot(arm, arm) + balls[i].w * balls[i].w;
        if (inside < 0) continue;
        float way = middle - sqrt(inside) > 1e-3 ? middle - sqrt(inside) : middle + sqrt(inside);
        if (way > 1e-3 && way < nearest) { nearest = way; what = i; }
    }
    return what;
}

vec3 follow(vec3 from, vec3 along) {
    vec3 light = vec3(0), share = vec3(1);
    for (int bounce = 0; bounce < bounces; bounce++) {
        float way;
        int what = meet(from, along, way);
        if (what == SKY) return light + share * mix(vec3(0.03, 0.04, 0.07), vec3(0.45, 0.58, 0.85), smoothstep(-0.6, 0.6, along.y));
        from += way * along;
        vec3 normal = what == TABLE ? vec3(0, -sign(along.y), 0) : normalize(from - balls[what].xyz);
        if (what == METAL) {
            share *= vec3(0.95, 0.75, 0.4);
            along = normalize(reflect(along, normal) + roughness * anyDirection());
        } else if (what == GLASS) {
            bool enters = dot(along, normal) < 0;
            if (!enters) normal = -normal;
            vec3 bent = refract(along, normal, enters ? 1 / 1.5 : 1.5);
            bool reflects = bent == vec3(0) || next() < 0.04 + 0.96 * pow(max(1 + dot(along, normal), 0), 5);
            along = reflects ? reflect(along, normal) : bent;
        } else {
            // A hex colour comes as its sRGB bytes, since the target is not sRGB.
            share *= what == MATTE ? pow(paint, vec3(2.2)) : vec3(mod(floor(from.x * 1.5) + floor(from.z * 1.5), 2) == 0 ? 0.7 : 0.25);
            // Few paths would find the lamp by chance, so each matte surface looks for it.
            vec3 aim = normalize(toLamp + 0.12 * anyDirection());
            if (meet(from, aim, way) == SKY) light += lamp * share * vec3(1.5, 1.25, 0.9) * max(dot(normal, aim), 0);
            along = normalize(normal + 0.999 * anyDirection());
        }
    }
    return light;
}

void main() {
    uvec2 pixel = uvec2(gl_FragCoord.xy);
    seed = floatBitsToUint(random(pixel.x + 8192 * pixel.y)) * 2654435761u + 128 * uint(paths);

    // From a point of the lens, through a point of the pixel on the plane that is sharp: that of the origin.
    vec2 inPixel = (vec2(next(), next()) - 0.5) / textureSize(before, 0);
    vec3 sharp = length(to_world[3].xyz) * vec3((2 * (uv + inPixel) - 1) / vec2(projection[0][0], projection[1][1]), -1);
    vec3 lens = vec3(aperture * anyDirection().xy, 0);
    vec3 light = follow((to_world * vec4(lens, 1)).xyz, normalize(mat3(to_world) * (sharp - lens)));

    mean = vec4(mix(texelFetch(before, ivec2(pixel), 0).rgb, light, 1 / (paths + 1)), paths + 1);
}

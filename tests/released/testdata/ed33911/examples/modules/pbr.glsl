// Ways to pick directions, for integrating light over them.
const float PI = 3.14159265;

// The i-th of count points that cover the unit square evenly.
vec2 spread(int i, int count) { return vec2((i + 0.5) / count, fract(0.618034 * i)); }

// A direction at that cosine from +z, and that share of a turn around it.
vec3 direction(float cosine, float turn) {
    return vec3(sqrt(max(1 - cosine * cosine, 0)) * vec2(cos(2 * PI * turn), sin(2 * PI * turn)), cosine);
}

// The normal of a tiny facet of a surface that faces +z. Evenly spread points give them GGX's distribution.
vec3 facetNormal(vec2 point, float roughness) {
    float width = pow(roughness, 4);
    return direction(sqrt((1 - point.x) / (1 + (width - 1) * point.x)), point.y);
}

// How dense those normals are at that cosine from +z.
float facetDensity(float cosine, float roughness) {
    float width = pow(roughness, 4), falloff = 1 + (width - 1) * cosine * cosine;
    return width / (PI * falloff * falloff);
}

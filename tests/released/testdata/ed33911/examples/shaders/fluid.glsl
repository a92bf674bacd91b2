// What the passes of fluid.yaml share: three jets that sway, and a way to read a cell's neighbours.
layout(location = 0) in vec2 uv;

const int jets = 3;
const vec2 nozzles[jets] = {{0.12, 0.72}, {0.88, 0.62}, {0.46, 0.1}};

// How much of this pixel lies in a round spot.
float spot(vec2 centre, float radius) {
    vec2 d = (uv - centre) * vec2(dFdy(uv.y) / dFdx(uv.x), 1) / radius;
    return exp(-dot(d, d));
}

#define LEFT(image) textureOffset(image, uv, ivec2(-1, 0))
#define RIGHT(image) textureOffset(image, uv, ivec2(1, 0))
#define ABOVE(image) textureOffset(image, uv, ivec2(0, -1))
#define BELOW(image) textureOffset(image, uv, ivec2(0, 1))

#version 450
// Shows the panel's sRGB pixels as they look on an ordinary screen, whatever the swapchain's format and colour space.
struct Layer { ivec2 corner, size; int first; };
layout(binding = 0) readonly buffer Overlay { vec2 window; int encoding, undoSRGB; Layer layers[4]; uint texels[]; };
layout(location = 0) flat in int layer;
layout(location = 0) out vec4 color;

const int LINEAR = 1, PQ = 2, HLG = 3;
const mat3 toBT2020 = mat3(0.6274, 0.0691, 0.0164, 0.3293, 0.9195, 0.0880, 0.0433, 0.0114, 0.8956);

vec3 toLinear(vec3 c) { return mix(c / 12.92, pow((c + 0.055) / 1.055, vec3(2.4)), greaterThan(c, vec3(0.04045))); }

// White is ITU-R BT.2408's: 203 nits, which in HLG is a signal of 0.75.
vec3 toPQ(vec3 c) {
    vec3 y = pow(c * (203.0 / 10000), vec3(0.1593017578125));
    return pow((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y), vec3(78.84375));
}

vec3 toHLG(vec3 c) {
    c *= 0.265;
    return mix(sqrt(3 * c), 0.17883277 * log(max(12 * c - 0.28466892, 1e-6)) + 0.55991073, greaterThan(c, vec3(1.0 / 12)));
}

void main() {
    ivec2 size = layers[layer].size, at = clamp(ivec2(gl_FragCoord.xy) - layers[layer].corner, ivec2(0), size - 1);
    vec3 c = unpackUnorm4x8(texels[layers[layer].first + at.y * size.x + at.x]).rgb;
    if (encoding == LINEAR) c = toLinear(c);
    if (encoding == PQ) c = toPQ(toBT2020 * toLinear(c));
    if (encoding == HLG) c = toHLG(toBT2020 * toLinear(c));
    color = vec4(undoSRGB != 0 ? toLinear(c) : c, 1);
}

#version 450
// Each cell takes the velocity from where its fluid was a frame ago. Looking back never blows up.
#include "fluid.glsl"
layout(binding = 0) uniform sampler2D velocity;
layout(push_constant) uniform Forces { vec2 pointer, stir; float frame; };
layout(location = 0) out vec2 result;

float curl(vec2 at) {
    vec2 cell = 1.0 / textureSize(velocity, 0), x = vec2(cell.x, 0), y = vec2(0, cell.y);
    return texture(velocity, at + x).y - texture(velocity, at - x).y - texture(velocity, at + y).x + texture(velocity, at - y).x;
}

void main() {
    vec2 cells = textureSize(velocity, 0), x = vec2(1 / cells.x, 0), y = vec2(0, 1 / cells.y);
    result = 0.995 * texture(velocity, uv - texture(velocity, uv).xy / cells).xy;

    // Filtering smooths the eddies away, so each gets a push around its centre.
    vec2 inwards = vec2(abs(curl(uv + x)) - abs(curl(uv - x)), abs(curl(uv + y)) - abs(curl(uv - y)));
    result += 0.05 * curl(uv) * vec2(inwards.y, -inwards.x) / (length(inwards) + 0.01);

    for (int i = 0; i < jets; i++) {
        vec2 aim = 0.5 - nozzles[i];
        float angle = atan(aim.y, aim.x) + 0.6 * sin(0.025 * frame + 2 * i);
        result = mix(result, 1.8 * vec2(cos(angle), sin(angle)), spot(nozzles[i], 0.025));
    }
    result += stir * cells * spot(pointer, 0.04);
}

#version 450
layout(binding = 0) uniform sampler2D heights;
layout(binding = 1) uniform Values { vec3 low, middle, high; vec2 lamp; float layers; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    // Cut the heights into steps, with edges one pixel soft.
    float height = texture(heights, uv).r * layers;
    float layer = floor(height) - 1 + min(fract(height) / max(fwidth(height), 1e-4), 1);
    float t = layer / (layers - 1);
    vec3 color = t < 0.5 ? mix(low, middle, 2 * t) : mix(middle, high, 2 * t - 1);

    // A higher layer between here and the lamp casts a shadow.
    for (int i = 1; i <= 4; i++) {
        float there = texture(heights, mix(uv, lamp, 0.007 * i)).r * layers;
        color *= 1 - 0.12 * smoothstep(0.9, 1.1, there - layer);
    }
    result = vec4(color, 1);
}

#version 450
layout(binding = 0) uniform Values { float phase, zoom, aspect; };
layout(location = 0) in vec2 uv;   // (0, 0) at the top left, (1, 1) at the bottom right
layout(location = 0) out float height;

void main() {
    vec2 p = (uv - 0.5) * vec2(aspect, 1) * zoom * 2;
    // Bend the plane with waves, each finer than the last. Try more of them, or stronger ones.
    for (int i = 1; i <= 3; i++)
        p += 0.6 / i * sin(i * p.yx + phase + vec2(i, 2 * i));
    height = 0.5 + 0.245 * (sin(p.x) + cos(1.3 * p.y));
}

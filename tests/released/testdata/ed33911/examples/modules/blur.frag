#version 450
// A blur along one line. Across and then down costs far less than both at once.
layout(binding = 0) uniform sampler2D source;
layout(push_constant) uniform Blur { vec2 reach; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec4 sum = vec4(0);
    float total = 0;
    float steps = ceil(length(reach * textureSize(source, 0)));   // one for each pixel, at any size
    for (float i = -steps; i <= steps; i++) {
        float x = i / steps, weight = exp(-6 * x * x);
        sum += weight * texture(source, uv + reach * x);
        total += weight;
    }
    result = sum / total;
}

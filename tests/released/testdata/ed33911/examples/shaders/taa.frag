#version 450
layout(binding = 0) uniform sampler2D color;
layout(binding = 1) uniform sampler2D depth;
layout(binding = 2) uniform sampler2D before;
layout(push_constant) uniform Blend { mat4 reproject; float share; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    // The nearest surface around decides the motion, or a thin rod would move as its background does.
    vec4 low = vec4(1e4), high = vec4(0);
    float nearest = 1;
    ivec2 last = textureSize(color, 0) - 1;
    for (int i = 0; i < 9; i++) {
        ivec2 at = clamp(ivec2(gl_FragCoord.xy) + ivec2(i % 3 - 1, i / 3 - 1), ivec2(0), last);
        vec4 around = texelFetch(color, at, 0);
        low = min(low, around);
        high = max(high, around);
        nearest = min(nearest, texelFetch(depth, at, 0).r);
    }
    vec4 then = reproject * vec4(2 * uv - 1, nearest, 1);
    // A past that is unlike anything around is of something that has moved away.
    vec4 past = clamp(texture(before, then.xy / then.w / 2 + 0.5), low, high);
    result = mix(past, texture(color, uv), share);
}

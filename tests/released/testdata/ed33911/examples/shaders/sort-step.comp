#version 450
// Puts in order each two keys that lie "apart" places apart: rising in one run, falling in the next.
layout(local_size_x = 64) in;
layout(binding = 0) buffer List { uint list[]; };
layout(binding = 1, rgba8) writeonly uniform image2D story;
layout(push_constant) uniform Step { uint keys, run, apart, row; };

void store(uint place, uint key) {
    list[place] = key;
    uint keysPerPixel = keys / imageSize(story).x;
    float t = float(key) / keys;
    vec3 color = mix(mix(vec3(0.06, 0.07, 0.25), vec3(0.85, 0.2, 0.42), min(2 * t, 1)), vec3(1, 0.9, 0.5), max(2 * t - 1, 0));
    if (place % keysPerPixel == 0) imageStore(story, ivec2(place / keysPerPixel, row), vec4(color, 1));
}

void main() {
    uint i = gl_GlobalInvocationID.x, partner = i ^ apart;
    if (partner < i || partner >= keys) return;
    uint low = min(list[i], list[partner]), high = max(list[i], list[partner]);
    bool rising = (i & run) == 0;
    store(i, rising ? low : high);
    store(partner, rising ? high : low);
}

// Four numbers from 0 to 1 that look random.
vec4 random(uvec4 seed) {
    seed = (seed ^ seed >> 15) * 2654435761u + 1;
    seed = (seed ^ seed >> 15) * 2654435761u + 1;
    seed = (seed ^ seed >> 15) * 2654435761u + 1;
    return vec4(seed >> 8) / 16777216;
}

// Random values at whole coordinates, blended smoothly in between.
float noise(vec3 p) {
    const uint row = 7919, slice = 1299709;
    uvec3 cell = uvec3(ivec3(floor(p)) + 1000);
    uvec4 corners = cell.x + cell.y * row + cell.z * slice + uvec4(0, 1, row, row + 1);
    vec3 along = smoothstep(0, 1, fract(p));
    vec4 square = mix(random(corners), random(corners + slice), along.z);
    vec2 edge = mix(square.xy, square.zw, along.y);
    return mix(edge.x, edge.y, along.x);
}

// Noise at several scales, each half as large and half as strong as the last. It lies between 0 and 1.
float fractal(vec3 p, int octaves) {
    float sum = 0, strength = 0.5;
    for (int i = 0; i < octaves; i++, strength /= 2, p = 2.03 * p + 0.7) sum += strength * noise(p);
    return sum;
}

buffers:
  ramp: {data: [0, 1]}
  seen: {count: 9}
images:
  pair: {format: r32_sfloat, size: [2, 1]}
  depth: {format: d32_sfloat, size: [1, 1]}
passes:
  - copy: {from: ramp, to: pair}
  - clear: {image: depth, depth: 0.5}
  - compute:
      shader: |
        layout(binding = 0) uniform sampler2D ways[5];
        layout(binding = 1) uniform texture2D apart;
        layout(binding = 2) uniform sampler pick;
        layout(binding = 3) uniform sampler2DShadow shadow;
        layout(binding = 4) buffer Seen { float seen[9]; };
        void main() {
            seen = float[](texture(ways[0], vec2(0.5)).r, texture(ways[0], vec2(1.25, 0.5)).r, texture(ways[1], vec2(1.25, 0.5)).r,
                           texture(ways[2], vec2(-1)).r, texture(ways[3], vec2(0.6)).r, texture(sampler2D(apart, pick), vec2(0.4)).r,
                           texture(shadow, vec3(0.5, 0.5, 0.4)), texture(shadow, vec3(0.5, 0.5, 0.6)), texture(ways[4], vec2(0)).r);
        }
      bind:
        ways: [pair, {image: pair, wrap: repeat}, {image: pair, wrap: clamp_to_border, border: opaque_white}, {image: pair, filter: nearest}, depth]
        apart: pair
        pick: {filter: nearest}
        shadow: {image: depth, compare: greater}
        Seen: seen
      groups: 1
expect: {buffer: seen, values: [0.5, 1, 0, 1, 1, 0, 0, 1, 0.5]}

# What a later pass replaces, or nothing reads, can still be checked after the pass that wrote it.
window: {size: [4, 4]}
images:
  scratch: {format: r32_sfloat}
  twin: {format: r32_sfloat, size: [8, 8], mips: 2}
  sum: {format: r32_sfloat, history: true}
  depth: {format: d32_sfloat, samples: 4}
passes:
  - clear: {name: first, image: scratch, color: 0.25}
  - clear: {name: idle, image: twin, color: 0.25}
  - clear: {name: deep, image: depth, depth: 0.5}
  - barrier: {name: wait, image: scratch, to: general}
  - clear: {image: scratch, color: 2}
  - draw:
      name: add
      color: sum
      bind: {before: sum.previous, step: scratch}
      fragment: |
        layout(binding = 0) uniform sampler2D before;
        layout(binding = 1) uniform sampler2D step;
        layout(location = 0) out float sum;
        void main() { sum = texelFetch(before, ivec2(0), 0).r + texelFetch(step, ivec2(0), 0).r; }
  - clear: {name: red, color: [1, 0, 0]}
  - clear: {color: [0, 1, 0]}
  - present
expect:
  - {image: scratch, after: first, color: 0.25}
  - {image: scratch, after: idle, equals: twin}
  - {image: scratch, after: wait, min: 0.25, max: 0.25}
  - {image: depth, after: deep, depth: 0.5}
  - {image: sum.previous, after: first, frame: 1, color: 2}
  - {image: sum, after: add, frame: 1, color: 4}
  - {image: sum, frame: 2, color: 6.1, relative: 0.02}
  - {after: red, color: "#ff0000"}
  - {color: "#00ff00"}

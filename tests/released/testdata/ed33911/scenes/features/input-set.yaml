# set changes uniforms, push constants, a define and the frame's shape, and the sum lives through it all.
window: {size: [4, 4]}
params: {add: 1, pushed: 0, macro: 0, rounds: 1, debug: false}
input:
  - {frame: 1, set: {add: 10}}
  - {frame: 2, set: {rounds: 3}}
  - {frame: 3, set: {pushed: 100, rounds: 1}}
  - {frame: 4, set: {macro: 1000, debug: true}, size: [8, 6]}
  - {frame: 5, redraw: true, set: {add: 20}}
buffers:
  sum: {count: 1}
images:
  probe: {}
passes:
  - repeat:
      count: rounds
      passes:
        - compute:
            bind: {Sum: sum}
            groups: [1, 1, 1]
            defines: {MACRO: macro}
            uniforms: {add: add + 0 * time}
            shader: |
              layout(binding = 0) buffer Sum { float sum; };
              layout(binding = 1) uniform U { float add; };
              layout(push_constant) uniform P { float pushed; };
              void main() { sum += add + pushed + MACRO; }
  - clear: {name: mark, image: probe, color: [0, 1, 0], if: debug}
expect:
  - {buffer: sum, values: 1}
  - {buffer: sum, values: 11, frame: 1}
  - {buffer: sum, values: 41, frame: 2}
  - {buffer: sum, values: 151, frame: 3}
  - {buffer: sum, values: 1261, frame: 4}
  - {image: probe, pixel: [7, 5], color: [0, 1, 0], frame: 4, after: mark}
  - {buffer: sum, values: 3491, frame: 5}

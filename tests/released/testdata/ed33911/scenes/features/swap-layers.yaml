# One round leaves every layer, slice and level to be exchanged, and after sees the names as its pass does.
params: {pairs: [{a: 1, b: 2}, {a: 3, b: 4}]}
images:
  p: &cube {type: cube, size: [2, 2], mips: true, persistent: true}
  q: *cube
  u: &volume {type: 3d, size: [2, 2, 3], persistent: true}
  v: *volume
buffers:
  newer: {elements: pairs}
  older: {elements: 2}
passes:
  - repeat:
      count: 1
      swap: [[p, q], [u, v]]
      passes:
        - clear: {image: q, color: [1, 0, 0]}
        - clear: {image: v, color: [0, 1, 0]}
  - repeat:
      count: 3
      swap: [newer, older]
      passes:
        - compute:
            name: step ${i}
            over: newer
            bind: {Before: newer, After: older}
            shader: |
              struct Pair { uint a, b; };
              layout(binding = 0) readonly buffer Before { Pair before[]; };
              layout(binding = 1) writeonly buffer After { Pair after[]; };
              void main() {
                  Pair pair = before[gl_GlobalInvocationID.x];
                  after[gl_GlobalInvocationID.x] = Pair(pair.b, pair.a + pair.b);
              }
expect:
  - {image: p, mip: 1, color: [1, 0, 0]}
  - {image: q, color: [0, 0, 0, 0]}
  - {image: q, color: [1, 0, 0], frame: 1}
  - {image: u, color: [0, 1, 0]}
  - {buffer: older, elements: [{a: 3, b: 5}, {a: 7, b: 11}], after: step 1}
  - {buffer: newer, elements: [{a: 2, b: 3}], after: step 1}
  - {buffer: newer, elements: [{a: 5, b: 8}, {a: 11, b: 18}]}

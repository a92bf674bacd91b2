params: {power: 3}
buffers:
  lamps:
    type: uint
    data: [2]
    elements:
      - {at: [1, 2, 3], turn: [[1, 2], [3, 4]], tint: "#ff0000", weights: [0.5]}
      - {at: vec3(power), id: -7}
  points: {elements: [[1, 2, 3], [4, 5, 6]]}
  wanted: {elements: [[3, 6, 9], [8, 8, 9]]}
  keys: {elements: 3, series: {from: 10, step: 10}}
  totals: {elements: 1}
passes:
  - compute:
      over: lamps
      bind: {Lamps: lamps, Points: points, Keys: keys, Totals: totals}
      shader: |
        struct Lamp { vec3 at; int id; mat2 turn; vec4 tint; float weights[2]; };
        layout(binding = 0, row_major) buffer Lamps { uint count; Lamp lamps[]; };
        layout(binding = 1) buffer Points { vec3 points[]; };
        layout(binding = 2) buffer Keys { uint keys[]; };
        layout(binding = 3) buffer Totals { uint runs; float corner; };
        void main() {
          uint i = gl_GlobalInvocationID.x;
          points[i] += lamps[i].at * (i == 0 ? count : 1) + vec3(i, 0, 0);
          lamps[i].id *= 2;
          keys[i] += i;
          atomicAdd(runs, 1);
          if (i == 0) corner = lamps[0].turn[0][1] + lamps[0].tint.r + lamps[0].weights[0];
        }
expect:
  - {buffer: totals, elements: [{runs: 2, corner: 3.5}]}
  - {buffer: points, equals: wanted}
  - {buffer: points, min: 3}
  - {buffer: lamps, offset: 1, elements: [{id: -14, at: [3, 3, 3]}]}
  - {buffer: keys, values: [10, 21, 30]}

# Defines and constants take numbers as written, booleans, text, params and a loop's index.
params: {gain: 3}
buffers:
  results: {count: 6}
  sized: {elements: [1, 2, 4]}
  commands: {type: uint, data: [3, 1, 0, 0, 3, 1, 0, 0, 3, 1, 0, 0]}
images:
  sum: {size: [1, 1], format: r32_sfloat}
passes:
  - compute:
      defines: {HALF: 2.0, ON: true, OFF: false, GAIN: gain * 2, TYPE: vec2, PRESENT: ""}
      constants: {length: gain}
      groups: [1]
      shader: |
        layout(constant_id = 0) const int length = 1;
        layout(binding = 0) buffer Results { float results[]; };
        layout(binding = 1) readonly buffer Sized { float parts[length]; };
        void main() {
          results[0] = 1 / HALF;
        #if ON && !OFF && defined(PRESENT)
          results[1] = TYPE(GAIN).y;
        #endif
          results[2] = parts[length - 1];
        }
      bind: {Results: results, Sized: sized}
  - repeat:
      count: 3
      passes:
        - compute:
            defines: {AT: 3 + i}
            constants: {value: 10 * i + gain}
            groups: [1]
            shader: |
              layout(constant_id = 0) const float value = 0;
              layout(binding = 0) buffer Results { float results[]; };
              void main() { results[AT] = value; }
            bind: {Results: results}
        - draw:
            color: {image: sum, blend: add}
            indirect: {buffer: commands, count: i + 1}
            fragment: |
              layout(location = 0) out float one;
              void main() { one = 1; }
expect:
  - {buffer: results, values: [0.5, 6, 4, 3, 13, 23]}
  - {image: sum, color: [6]}

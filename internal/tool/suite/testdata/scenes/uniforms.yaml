params:
  weights: [1, 2, 3, 4, 5]
  sun: {place: [1, 2, 3], power: 4}
buffers:
  seen: {count: 12}
  given: {data: [9, 8, 7, 6]}
passes:
  - compute:
      shader: |
        struct Light { vec3 place; float power; };
        layout(binding = 0) uniform Scene { float weights[5]; Light lights[2]; bool on; ivec2 cell; layout(row_major) mat3x2 wide; };
        layout(set = 2, binding = 0) uniform Given { vec4 numbers; };
        layout(push_constant, std430) uniform Push { layout(offset = 16) float packed[3]; mat2 turn; };
        layout(binding = 1) buffer Seen { float seen[12]; };
        void main() {
            seen = float[](weights[4], lights[0].place.z, lights[1].power, on ? 1 : 0, cell.y, wide[2][0], wide[0][1],
                           numbers.y, packed[2], turn[1][0], 0, 0);
        }
      bind: {Seen: seen, Given: given}
      uniforms:
        lights: [sun, {place: "vec3(0)", power: 7 / 2}]
        on: yes
        cell: [0, -6]
        wide: [[1, 2], "vec2(3, 4)", [5, 6]]
        packed: [0, 0, pi]
        turn: "mat2(1, 2, 3, 4)"
      groups: 1
expect: {buffer: seen, values: [5, 3, 3.5, 1, -6, 5, 2, 8, 3.14159, 3], tolerance: 0.0001}

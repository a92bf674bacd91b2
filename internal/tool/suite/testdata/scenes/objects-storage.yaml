# Each object sees what the one before it stored for the same pixel, or the same vertex.
images:
  digits: {size: [2, 2], format: r32_uint}
  canvas: {size: [2, 2]}
buffers:
  number: {type: uint, count: 1}
passes:
  - clear: {image: digits, color: [0]}
  - draw:
      color: canvas
      bind: {digits: digits}
      objects: [{uniforms: {digit: 1}}, {uniforms: {digit: 2}}, {uniforms: {digit: 3}}]
      fragment: |
        layout(binding = 0, r32ui) uniform uimage2D digits;
        layout(push_constant) uniform Values { uint digit; };
        layout(location = 0) out vec4 color;
        void main() {
          ivec2 pixel = ivec2(gl_FragCoord);
          imageStore(digits, pixel, 10 * imageLoad(digits, pixel) + digit);
          color = vec4(1);
        }
  # Without a fragment shader, a target is only cleared.
  - draw:
      color: {image: canvas, clear: [0, 1, 0], write_mask: none}
      topology: point_list
      vertices: 1
      bind: {Number: number}
      objects: [{uniforms: {bit: 1}}, {uniforms: {bit: 4}}]
      vertex: |
        layout(binding = 0) buffer Number { uint number; };
        layout(push_constant) uniform Values { uint bit; };
        void main() { number |= bit; gl_Position = vec4(0.5, 0.5, 0, 1); gl_PointSize = 1; }
expect:
  - {image: digits, color: [123]}
  - {buffer: number, values: [5]}
  - {image: canvas, color: [0, 1, 0]}

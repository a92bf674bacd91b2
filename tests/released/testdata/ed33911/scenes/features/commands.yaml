# Each draw adds up its instances and its vertices' values in a pixel.
x-sum: &sum {size: [1, 1], format: r32_sfloat}
x-draw: &draw
  topology: point_list
  attributes: {value: {buffer: bytes, format: r8_unorm, offset: 1}}
  vertex: |
    layout(location = 0) in float value;
    layout(location = 0) out float added;
    void main() { added = round(value * 255) + 100 * gl_InstanceIndex; gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1; }
  fragment: |
    layout(location = 0) in float added;
    layout(location = 0) out float sum;
    void main() { sum = added; }
images: {first: *sum, several: *sum, counted: *sum, strips: {size: [3, 1]}}
buffers:
  bytes: {type: uint, data: [0x04020100, 0x00201008]}
  commands: {type: uint, data: [9, [1, 1, 0, 0, 9], [2, 1, 1, 0, 9], [1, 1, 5, 0, 2]]}
meshes:
  ends:
    attributes: {position: [[-1, -1], [-1, 1], [-0.4, -1], [-0.4, 1], [0.4, -1], [0.4, 1], [1, -1], [1, 1]]}
    indices: [0, 1, 2, 3, 0xffffffff, 4, 5, 6, 7]
passes:
  - draw: {<<: *draw, color: {image: first, blend: add}, vertices: 2, first_vertex: 2, first_instance: 3}
  - draw: {<<: *draw, color: {image: several, blend: add}, indirect: {buffer: commands, offset: 4, stride: 20, count: 3}}
  - draw: {<<: *draw, color: {image: counted, blend: add}, indirect: {buffer: commands, offset: 4, stride: 20, count: 2}}
  - draw:
      color: strips
      mesh: ends
      topology: triangle_strip
      primitive_restart: true
      vertex: |
        layout(location = 0) in vec2 position;
        void main() { gl_Position = vec4(position, 0, 1); }
      fragment: tint.frag
      uniforms: {tint: [1, 1, 1, 1]}
expect:
  - {image: first, color: [612]}
  - {image: several, color: [39]}
  - {image: counted, color: [7]}
  - {image: strips, pixel: [1, 0], color: [0, 0, 0]}
  - {image: strips, pixel: [2, 0], color: [1, 1, 1]}

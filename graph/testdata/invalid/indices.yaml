x-flat: &flat
  attributes: {at: corners}
  vertex: |
    layout(location = 0) in vec2 at;
    void main() { gl_Position = vec4(at, 0, 1); }
  fragment: ../shaders/tint.frag
  uniforms: {tint: [1, 1, 1, 1]}
meshes:
  leaf: {attributes: {position: [[0, 0], [1, 0], [0, 1]]}, indices: [0, 1, 2]}
buffers:
  corners: {data: [[0, 0], [1, 0], [0, 1]]}
  order: {type: uint16, data: [0, 1, 2]}
  far: {type: uint8, data: [0, 1, 3]}
  strips: {type: uint16, data: [0, 1, 2, 65535]}
  floats: {type: float, data: [0, 1, 2]}
  wide: {type: uint64, data: [0, 1, 2]}
  raw: {file: ../shaders/tint.frag}
  long: {type: uint, data: [4, 1, 0, 0, 0]}
  plain: {type: uint, data: [3, 1, 0, 0, 0]}
passes:
  - clear: {color: [0, 0, 0]}
  - draw: {<<: *flat, indices: far}
  - draw: {<<: *flat, indices: strips, topology: triangle_strip}
  - draw: {<<: *flat, indices: order, vertex_offset: 1}
  - draw: {<<: *flat, indices: order, vertex_offset: -1}
  - draw: {<<: *flat, indices: order, first_vertex: 1, vertices: 3}
  - draw: {<<: *flat, indices: {buffer: order, offset: 1}}
  - draw: {<<: *flat, indices: {buffer: order, offset: 6}}
  - draw: {<<: *flat, indices: floats}
  - draw: {<<: *flat, indices: wide}
  - draw: {<<: *flat, indices: raw}
  - draw: {<<: *flat, indices: leaf}
  - draw: {<<: *flat, vertices: 3, vertex_offset: 1}
  - draw: {<<: *flat, indices: order, indirect: plain, vertex_offset: 1}
  - draw: {<<: *flat, indices: order, indirect: long}
  - draw: {<<: *flat, indices: far, indirect: plain}
  - draw: {<<: *flat, mesh: leaf, attributes: {at: position}, vertex_offset: 2}
  - draw: {indices: order, fragment: ../shaders/tint.frag, uniforms: {tint: [1, 1, 1, 1]}}
  - present

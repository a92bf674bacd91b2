# Each object fills one column of four pixels, by indices from a buffer. The vertices are a row of pairs: a top and a bottom.
window: {size: [28, 4]}
meshes:
  fence:
    attributes: {at: [[0, -1], [0, 1], [1, -1], [1, 1], [6, -1], [6, 1], [7, -1], [7, 1]]}
    indices: [0, 1, 2, 3]
buffers:
  posts:
    data: [[0, -1], [0, 1], [1, -1], [1, 1], [2, -1], [2, 1], [3, -1], [3, 1], [4, -1], [4, 1], [5, -1], [5, 1], [6, -1], [6, 1]]
  bytes: {type: uint8, data: [9, 9, 9, 0, 1, 2, 255, 1, 2, 3]}
  shorts: {type: uint16, data: [4, 5, 6, 65535, 5, 6, 7]}
  untyped: {data: [4, 5, 6, 7, 0, 0]}
  made: {count: 4}
  command: {type: uint, data: [7, 1, 0, 6, 0]}
passes:
  - compute:
      groups: 4
      bind: {Made: made}
      shader: |
        layout(binding = 0) writeonly buffer Made { uint made[]; };
        void main() { made[gl_WorkGroupID.x] = 8 + gl_WorkGroupID.x; }
  - draw:
      color: {image: swapchain, clear: [0, 0, 0]}
      topology: triangle_strip
      primitive_restart: true
      objects:
        - {attributes: {at: posts}, indices: {buffer: bytes, offset: 3}, uniforms: {red: 0.1}}
        - {attributes: {at: posts}, indices: shorts, vertex_offset: -2, uniforms: {red: 0.2}}
        - {attributes: {at: posts}, indices: untyped, vertices: 4, uniforms: {red: 0.3}}
        - {attributes: {at: posts}, indices: {buffer: shorts, offset: 8}, vertices: 0, uniforms: {red: 1}}
        - {attributes: {at: posts}, indices: fence.indices, vertex_offset: 6, uniforms: {red: 0.4}}
        - {attributes: {at: posts}, indices: made, uniforms: {red: 0.5}}
        - {attributes: {at: posts}, indices: shorts, indirect: command, uniforms: {red: 0.6}}
        - {mesh: fence, vertex_offset: 4, uniforms: {red: 0.7}}
      vertex: |
        layout(location = 0) in vec2 at;
        void main() { gl_Position = vec4(at.x / 3.5 - 1, at.y, 0, 1); }
      fragment: |
        layout(push_constant) uniform Values { float red; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(red, 0, 0, 1); }
  - present
expect:
  - {rect: [0, 0, 4, 4], color: [0.1, 0, 0]}
  - {rect: [4, 0, 4, 4], color: [0.2, 0, 0]}
  - {rect: [8, 0, 4, 4], color: [0.3, 0, 0]}
  - {rect: [12, 0, 4, 4], color: [0.4, 0, 0]}
  - {rect: [16, 0, 4, 4], color: [0.5, 0, 0]}
  - {rect: [20, 0, 4, 4], color: [0.6, 0, 0]}
  - {rect: [24, 0, 4, 4], color: [0.7, 0, 0]}

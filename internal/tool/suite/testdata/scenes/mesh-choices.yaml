# A divided plane, one node of a model, and a model's points and lines.
window: {size: [16, 16]}
images:
  cloth: {format: rgba8}
  branch: {format: rgba8}
meshes:
  sheet: {shape: plane, divisions: [3, 2]}
  stripes: {file: models/stripes.gltf}
  tiled: {file: models/stripes.gltf, node: tiled}
  first: {file: models/stripes.gltf, node: 0}
passes:
  - draw:
      color: {image: cloth, clear: [0, 0, 0]}
      mesh: sheet
      cull: back
      vertex: |
        layout(location = 0) in vec3 position;
        void main() { gl_Position = vec4(2 * position.xz, 0, 1); }
      fragment: &paint |
        layout(push_constant) uniform Material { vec4 base_color; };
        layout(location = 0) out vec4 color;
        void main() { color = base_color; }
  - draw:
      color: {image: branch, clear: [0, 0, 0]}
      mesh: tiled
      vertex: &flat |
        layout(location = 0) in vec3 position;
        void main() { gl_Position = vec4(position.xy, 0, 1); gl_PointSize = 1; }
      fragment: *paint
  - draw: {color: {image: swapchain, clear: [0, 0, 0]}, mesh: stripes, topology: line_list, vertex: *flat, fragment: *paint}
  - draw: {mesh: stripes, topology: point_list, vertex: *flat, fragment: *paint}
  - present
expect:
  - {image: cloth, color: [1, 1, 1]}
  - {buffer: sheet.position, offset: 7, elements: [[0.5, 0, 0], [-0.5, 0, 0.5]]}
  - {buffer: sheet.uv, offset: 11, elements: [[1, 1]]}
  - {buffer: sheet.indices, offset: 30, values: [6, 10, 11, 6, 11, 7]}
  - {buffer: first.position, max: 1, elements: [[-1, -1, 0]]}
  - {image: branch, rect: [0, 0, 4, 16], color: [0, 0, 0]}
  - {image: branch, rect: [4, 0, 8, 16], color: [1, 1, 1]}
  - {rect: [0, 0, 12, 16], color: [0, 0, 0]}
  - {rect: [12, 1, 1, 14], color: [0, 1, 1]}
  - {pixel: [13, 3], color: [1, 0, 0]}
  - {pixel: [13, 8], color: [0, 0, 0]}

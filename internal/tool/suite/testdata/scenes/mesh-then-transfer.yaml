# Lavapipe resolves and blits by drawing, and gets that wrong while a mesh shader is bound.
window: {size: [8, 8]}
images:
  many: {size: [4, 4], samples: 4}
  resolved: {size: [4, 4]}
  plain: {size: [4, 4]}
x-corner: &corner
  groups: 1
  mesh_shader: |
    #extension GL_EXT_mesh_shader : require
    layout(triangles, max_vertices = 3, max_primitives = 1) out;
    void main() {
        SetMeshOutputsEXT(3, 1);
        for (int i = 0; i < 3; i++) gl_MeshVerticesEXT[i].gl_Position = vec4(vec2(i & 1, i >> 1) * 2 - 1, 0, 1);
        gl_PrimitiveTriangleIndicesEXT[0] = uvec3(0, 1, 2);
    }
  fragment: |
    layout(location = 0) out vec4 color;
    void main() { color = vec4(1, 0, 0, 1); }
passes:
  - draw: {<<: *corner, color: {image: many, clear: [0, 0, 1], resolve: resolved}}
  - draw: {<<: *corner, color: {image: plain, clear: [0, 1, 0]}}
  - blit: {from: plain, filter: nearest}
  - present
expect:
  - {image: resolved, pixel: [0, 0], color: [1, 0, 0]}
  - {image: resolved, pixel: [3, 3], color: [0, 0, 1]}
  - {pixel: [0, 0], color: [1, 0, 0]}
  - {pixel: [7, 7], color: [0, 1, 0]}

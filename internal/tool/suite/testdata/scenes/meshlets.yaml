# The meshlets of a mesh draw the picture that its indices do, and those that face away can be left out.
window: {size: [32, 32]}
images: {plain: {format: rgba8}, clustered: {format: rgba8}}
meshes:
  ball: {shape: sphere}
  flat: {attributes: {position: [[0, 0], [4, 0], [0, 3]]}}
buffers: {pixels: {type: uint, count: 1024}, same: {type: uint, count: 1024}}
x-shade: &shade
  cull: back
  fragment: |
    layout(location = 0) out vec4 color;
    void main() { color = vec4(gl_FragCoord.z, gl_FrontFacing, 0, 1); }
params: {camera: "perspective(radians(30), 1, 1, 4) * look_at(vec3(0, 0, 2.5), vec3(0), vec3(0, 1, 0))"}
passes:
  - draw:
      <<: *shade
      color: plain
      mesh: ball
      vertex: |
        layout(location = 0) in vec3 position;
        layout(push_constant) uniform View { mat4 camera; };
        void main() { gl_Position = camera * vec4(position, 1); }
  - draw:
      <<: *shade
      color: clustered
      groups: count(ball.meshlets)
      bind: {Meshlets: ball.meshlets, Vertices: ball.meshlet_vertices, Triangles: ball.meshlet_triangles, Positions: ball.position}
      mesh_shader: |
        #extension GL_EXT_mesh_shader : require
        layout(triangles, max_vertices = 64, max_primitives = 124) out;
        struct Meshlet { vec4 sphere, cone; uint first_vertex, vertex_count, first_triangle, triangle_count; };
        layout(binding = 0) readonly buffer Meshlets { Meshlet meshlets[]; };
        layout(binding = 1) readonly buffer Vertices { uint vertices[]; };
        layout(binding = 2) readonly buffer Triangles { uint triangles[]; };
        layout(binding = 3) readonly buffer Positions { float positions[][3]; };
        layout(push_constant) uniform View { mat4 camera; };
        void main() {
            Meshlet m = meshlets[gl_WorkGroupID.x];
            vec3 to = m.sphere.xyz - vec3(0, 0, 2.5);
            if (dot(to, m.cone.xyz) > m.cone.w * length(to) + m.sphere.w) m.vertex_count = m.triangle_count = 0;
            SetMeshOutputsEXT(m.vertex_count, m.triangle_count);
            for (uint i = 0; i < m.vertex_count; i++) {
                float p[3] = positions[vertices[m.first_vertex + i]];
                gl_MeshVerticesEXT[i].gl_Position = camera * vec4(p[0], p[1], p[2], 1);
            }
            for (uint i = 0; i < m.triangle_count; i++) {
                gl_PrimitiveTriangleIndicesEXT[i] = uvec3(triangles[m.first_triangle + i]) >> uvec3(0, 8, 16) & 255u;
            }
        }
  - copy: {from: plain, to: pixels}
  - copy: {from: clustered, to: same}
expect:
  - {image: clustered, pixel: [16, 16], color: [0.667, 1, 0], tolerance: 0.01}
  - {buffer: same, equals: pixels}
  - {buffer: flat.meshlet_triangles, values: [0x020100]}

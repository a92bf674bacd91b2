meshes:
  box: {shape: cube}
  nowhere: {attributes: {place: [[0, 0], [1, 0], [0, 1]]}}
buffers: {seen: {type: uint, count: 2}}
x-mesh: &mesh |
  #extension GL_EXT_mesh_shader : require
  layout(triangles, max_vertices = 3, max_primitives = 1) out;
  layout(location = 0) perprimitiveEXT out float shade[];
  #ifdef PAYLOAD
  taskPayloadSharedEXT PAYLOAD payload;
  #else
  float payload = 1;
  #endif
  #ifdef MEMBERS
  struct Meshlet { vec4 sphere, cone; uint MEMBERS; };
  layout(binding = 0) readonly buffer Meshlets { Meshlet meshlets[]; };
  #define payload meshlets[0].sphere
  #endif
  void main() {
      SetMeshOutputsEXT(3, 1);
      gl_MeshVerticesEXT[0].gl_Position = vec4(payload);
  }
x-task: &task |
  #extension GL_EXT_mesh_shader : require
  taskPayloadSharedEXT float payload;
  void main() { payload = 1; EmitMeshTasksEXT(1, 1, 1); }
x-draw: &draw {mesh_shader: *mesh, fragment: ../shaders/tint.frag, uniforms: {tint: [1, 1, 1, 1]}}
passes:
  - draw: {<<: *draw}
  - draw: {<<: *draw, groups: 1, indirect: seen}
  - draw: {<<: *draw, groups: 1, mesh: box}
  - draw: {<<: *draw, groups: 1, topology: line_list, objects: [{instances: 2}]}
  - draw: {<<: *draw, groups: 1, vertex: ../shaders/mesh.vert}
  - draw: {<<: *draw, groups: 1, queries: {clipping_primitives: seen}}
  - draw: {<<: *draw, groups: 1, defines: {PAYLOAD: float}}
  - draw: {<<: *draw, groups: 1, defines: {PAYLOAD: vec4}, task_shader: *task}
  - draw: {task_shader: *task, groups: 1}
  - draw: {fragment: ../shaders/tint.frag, uniforms: {tint: [1, 1, 1, 1]}, groups: 1}
  - draw:
      mesh_shader: *mesh
      groups: 1
      fragment: |
        layout(location = 0) flat in float shade;
        layout(location = 1) in vec2 uv;
        layout(location = 0) out vec4 color;
        void main() { color = vec4(shade, uv, gl_PrimitiveID); }
  - draw: {<<: *draw, groups: 1, defines: {MEMBERS: "vertex_count, first_vertex"}, bind: {Meshlets: box.meshlets}}
  - draw: {<<: *draw, groups: 1, defines: {MEMBERS: first_vertex}, bind: {Meshlets: nowhere.meshlets}}
  - draw:
      <<: *draw
      groups: 1
      task_shader: |
        #extension GL_EXT_mesh_shader : require
        void main() { if (gl_WorkGroupID.x > 0) return; EmitMeshTasksEXT(1, 1, 1); }
      mesh_shader: |
        #extension GL_EXT_mesh_shader : require
        layout(triangles, max_vertices = 3, max_primitives = 1) out;
        void main() {
            for (int i = 0; i < 3; i++) { SetMeshOutputsEXT(3, 1); gl_MeshVerticesEXT[i].gl_Position = vec4(1); }
        }
  - present

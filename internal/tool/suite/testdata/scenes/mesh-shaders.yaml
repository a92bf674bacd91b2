# Each mesh workgroup fills one pixel of a row: directly, from commands, from counted commands, and after a task shader.
window: {size: [4, 5]}
buffers:
  commands: {type: uint, data: [1, 1, 1, 3, 1, 1, 4, 1, 1]}
  two: {type: uint, data: [2]}
  made: {type: uint, count: 3}
x-pixels: &pixels
  mesh_shader: |
    #extension GL_EXT_mesh_shader : require
    layout(triangles, max_vertices = 4, max_primitives = 2) out;
    layout(constant_id = 0) const float green = 0;
    layout(push_constant) uniform Values { float row; };
    layout(location = 0) out float red[];
    layout(location = 1) perprimitiveEXT out vec2 greenBlue[];
    #ifdef FROM_TASK
    taskPayloadSharedEXT struct { uint first; float blue; } payload;
    #else
    struct { uint first; float blue; } payload = {0, 0};
    #endif
    void main() {
        SetMeshOutputsEXT(4, 2);
        for (int i = 0; i < 4; i++) {
            vec2 corner = vec2(payload.first + gl_WorkGroupID.x + (i & 1), row + (i >> 1));
            gl_MeshVerticesEXT[i].gl_Position = vec4(corner / vec2(2, 2.5) - 1, 0, 1);
            red[i] = 1;
        }
        for (int i = 0; i < 2; i++) {
            gl_PrimitiveTriangleIndicesEXT[i] = uvec3(0, 1, 2) + i;
            greenBlue[i] = vec2(green, payload.blue);
        }
    }
  fragment: |
    #extension GL_EXT_mesh_shader : require
    layout(location = 0) in float red;
    layout(location = 1) perprimitiveEXT in vec2 greenBlue;
    layout(location = 0) out vec4 color;
    void main() { color = vec4(red, greenBlue, 1); }
passes:
  - draw:
      <<: *pixels
      groups: 2
      objects:
        - {uniforms: {row: 0}}
        - {uniforms: {row: 1}, indirect: {buffer: commands, offset: 24}}
        - {uniforms: {row: 2}, indirect: {buffer: commands, count: two}}
  - draw: {<<: *pixels, groups: [1, 1, 1], uniforms: {row: 3}, constants: {green: 1}}
  - draw:
      <<: *pixels
      groups: 1
      uniforms: {row: 4}
      defines: {FROM_TASK: 1}
      task_shader: |
        #extension GL_EXT_mesh_shader : require
        taskPayloadSharedEXT struct { uint first; float blue; } payload;
        void main() {
            payload.first = 1;
            payload.blue = 1;
            EmitMeshTasksEXT(3, 1, 1);
        }
      queries:
        task_shader_invocations: made
        mesh_shader_invocations: {buffer: made, offset: 4}
        mesh_primitives_generated: {buffer: made, offset: 8}
  - present
expect:
  - {rect: [0, 0, 2, 1], color: [1, 0, 0]}
  - {rect: [2, 0, 2, 1], color: [0, 0, 0]}
  - {rect: [0, 1, 4, 1], color: [1, 0, 0]}
  - {rect: [0, 2, 3, 1], color: [1, 0, 0]}
  - {pixel: [3, 2], color: [0, 0, 0]}
  - {pixel: [0, 3], color: [1, 1, 0]}
  - {pixel: [0, 4], color: [0, 0, 0]}
  - {rect: [1, 4, 3, 1], color: [1, 0, 1]}
  - {buffer: made, values: [1, 3, 6]}

# Features that hang on an execution mode, an initializer or a wider output, and one from an extension's own struct.
window: {size: [4, 4]}
device: {api_version: "1.3", features: [customBorderColors]}
buffers:
  got: {type: uint, count: 2}
passes:
  - compute:
      groups: [1, 1, 1]
      bind: {Got: got}
      shader: |
        #extension GL_EXT_null_initializer : require
        #extension GL_KHR_shader_subgroup_ballot : require
        layout(local_size_x = 4) in;
        layout(binding = 0) writeonly buffer Got { uint got[]; };
        shared uint total = {};
        void main() {
          atomicAdd(total, 2);
          barrier();
          got[0] = total;
          got[1] = subgroupBroadcast(5, gl_WorkGroupID.x);
        }
  - draw:
      vertices: 3
      vertex: |
        layout(location = 0) out vec4 wide;
        void main() { gl_Position = vec4(gl_VertexIndex % 2 * 4 - 1, gl_VertexIndex / 2 * 4 - 1, 0, 1); wide = vec4(1, 1, 0, 0); }
      fragment: |
        layout(location = 0) in vec3 wide;
        layout(location = 0) out vec4 color;
        void main() { if (wide.x < 0) discard; color = vec4(wide, 1); }
  - present
expect:
  - {buffer: got, values: [8, 5]}
  - {color: [1, 1, 0]}

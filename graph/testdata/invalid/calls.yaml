images: {canvas: {}}
buffers: {shared: {type: uint, count: 1}}
passes:
  - draw:
      color: canvas
      vertices: 3
      bind: {Shared: shared}
      objects: [{}, {}]
      vertex: &reads |
        layout(binding = 0) readonly buffer Shared { uint count; };
        void main() { gl_Position = vec4(count); }
      fragment: |
        layout(binding = 0) buffer Shared { uint count; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(atomicAdd(count, 1)); }
  - draw: {vertices: 3, bind: {Shared: shared}, vertex: *reads}
  - draw: {color: canvas, vertices: 3, bind: {Shared: shared}, vertex: *reads}
  - present

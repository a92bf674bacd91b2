# What several objects use is listed once, where the last of them uses it.
meshes: {a: {shape: cube}, b: {shape: plane}}
passes:
  - draw:
      vertex: |
        layout(location = 0) in vec3 position;
        void main() { gl_Position = vec4(position, 1); }
      fragment: |
        layout(location = 0) out vec4 color;
        void main() { color = vec4(1); }
      objects: [{mesh: a}, {mesh: b}, {mesh: a}]
  - present

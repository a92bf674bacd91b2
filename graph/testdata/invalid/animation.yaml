meshes:
  misspelt: {file: ../../../examples/assets/octopus.glb, animation: dnace}
  past: {file: ../../../examples/assets/octopus.glb, animation: 1}
  without: {file: ../../../examples/assets/trophy.glb, animation: true}
  obj: {file: ../../../examples/assets/pine.obj, animation: true}
  shape: {shape: cube, animation: true}
  untimed: {file: ../../../examples/assets/octopus.glb, time: 1}
  vector: {file: ../../../examples/assets/octopus.glb, animation: dance, time: mouse}
  unknown: {file: ../../../examples/assets/octopus.glb, animation: dance, time: 2 * tiem}
  dented: {file: ../../../examples/assets/octopus.glb, animation: dance}
  whole: {file: ../../../examples/assets/octopus.glb, animation: dance}
passes:
  - compute:
      once: true
      groups: [1]
      bind: {Positions: dented.position}
      shader: |
        layout(binding = 0) buffer Positions { float positions[]; };
        void main() { positions[0] = 0; }
  - draw:
      mesh: whole
      vertex: |
        layout(location = 0) in ivec3 position;
        void main() { gl_Position = vec4(position, 1); }
      fragment: |
        layout(location = 0) out vec4 color;
        void main() { color = vec4(1); }
  - present

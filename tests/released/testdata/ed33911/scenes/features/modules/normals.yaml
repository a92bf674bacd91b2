inputs: [normal, weights]
meshes:
  cover: {attributes: {position: [[-1, -1], [3, -1], [-1, 3]], normal: [0.2, 0.2, 0.2]}}
passes:
  - draw:
      color: normal
      mesh: cover
      attributes: {facing: normal, weight: weights}
      vertex: |
        layout(location = 0) in vec2 position;
        layout(location = 1) in float facing;
        layout(location = 2) in float weight;
        layout(location = 0) out float shade;
        void main() { gl_Position = vec4(position, 0, 1); shade = facing * weight; }
      fragment: |
        layout(location = 0) in float shade;
        layout(location = 0) out vec4 color;
        void main() { color = vec4(shade); }

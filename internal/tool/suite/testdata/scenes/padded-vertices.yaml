# The elements are 16 bytes apart, and so are the vertices.
window: {size: [4, 4]}
buffers: {points: {elements: [[-1, -1, 0], [3, -1, 0], [-1, 3, 0]]}}
passes:
  - draw:
      vertices: 3
      attributes: {point: points}
      bind: {Points: points}
      vertex: |
        layout(location = 0) in vec3 point;
        layout(binding = 0) readonly buffer Points { vec3 points[]; };
        void main() { gl_Position = vec4(point, -points[0].x); }
      fragment: |
        layout(location = 0) out vec4 color;
        void main() { color = vec4(1); }
  - present
expect: {color: [1, 1, 1]}

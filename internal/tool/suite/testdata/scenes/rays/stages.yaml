# A vertex shader and a fragment shader each cast a ray, in an array of two structures.
window: {size: [2, 2]}
meshes:
  wall: {shape: plane}
acceleration_structures:
  low: {instances: [{mesh: wall, transform: "translate(vec3(0, 0.25, 0))"}]}
  high: {instances: [{mesh: wall, transform: "translate(vec3(0, 0.5 + 0.25 * frame, 0))"}]}
images: {picture: {format: rgba16f}}
passes:
  - draw:
      color: {image: picture, clear: [0, 0, 0, 0]}
      vertices: 3
      bind: {worlds: [low, high]}
      vertex: |
        #include "upwards.glsl"
        layout(location = 0) flat out float first;
        void main() {
            first = upwards(worlds[0]);
            gl_Position = vec4(gl_VertexIndex == 1 ? 3 : -1, gl_VertexIndex == 2 ? 3 : -1, 0, 1);
        }
      fragment: |
        #include "upwards.glsl"
        layout(location = 0) flat in float first;
        layout(location = 0) out vec4 color;
        void main() { color = vec4(first, upwards(worlds[1]), 0, 1); }
expect:
  - {image: picture, color: [0.25, 0.5, 0, 1]}
  - {image: picture, color: [0.25, 1, 0, 1], frame: 2}

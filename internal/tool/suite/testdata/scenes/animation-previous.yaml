# previous_position has what the last frame left, whatever moved it, and through a redraw, a resize and a slider.
window: {size: [4, 4]}
params: {seconds: 2}
input:
  - {frame: 2, redraw: true}
  - {frame: 3, size: [8, 8]}
  - {frame: 4, set: {seconds: 6}}
  - {frame: 5, delta: 0}
  - {frame: 6, redraw: true, size: [4, 4]}
  - {frame: 7, restart: true}
images: {seen: {format: rgba32f}}
meshes:
  slides: {file: moving.gltf, node: skinned, animation: slide, time: frame + 1}
  slider: {file: moving.gltf, node: skinned, animation: slide, time: seconds}
  posed: {file: moving.gltf, node: skinned, animation: slide, time: 4}
  raised: {file: moving.gltf, node: skinned, animation: slide, time: 4}
  raisedOnce: {file: moving.gltf, node: skinned, animation: slide, time: 4}
  still: {file: moving.gltf, node: flat}
  climbs: {attributes: {position: [[0, 0, 0], [1, 0, 0], [0, 1, 0]]}}
passes:
  - compute:
      groups: [3]
      bind: {Positions: raised.position}
      shader: &raise |
        layout(binding = 0) buffer Positions { float positions[]; };
        void main() { positions[3 * gl_GlobalInvocationID.x + 2] += 1; }
  - compute: {groups: [3], bind: {Positions: raisedOnce.position}, shader: *raise, once: true}
  - compute: {groups: [3], bind: {Positions: climbs.position}, shader: *raise}
  - draw:
      color: seen
      mesh: slides
      vertex: |
        layout(location = 0) in vec3 position;
        layout(location = 1) in vec3 previousPosition;
        layout(location = 0) out vec2 x;
        void main() {
          x = gl_VertexIndex == 2 ? 8 * vec2(position.x, previousPosition.x) : vec2(0);
          gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4 - 1, 0, 1);
        }
      fragment: |
        layout(location = 0) in vec2 x;
        layout(location = 0) out vec4 color;
        layout(binding = 0) uniform Target { vec2 target_size; };
        void main() { color = vec4(round(x / gl_FragCoord.y * target_size.y / 4), 0, 1); }
expect:
  - {image: seen, color: [1, 1, 0]}
  - {image: seen, color: [2, 1, 0], frame: 1}
  - {image: seen, color: [3, 2, 0], frame: 2}
  - {image: seen, color: [4, 3, 0], frame: 3}
  - {image: seen, color: [5, 4, 0], frame: 4}
  - {image: seen, color: [6, 5, 0], frame: 5}
  - {image: seen, color: [7, 6, 0], frame: 6}
  - {image: seen, color: [1, 1, 0], frame: 7}
  - {image: seen, color: [2, 1, 0], frame: 8}
  - {buffer: slider.previous_position, values: [0, 0, 0, 2, 0, 0, 2, 1, 0], frame: 4}
  - {buffer: slider.previous_position, values: [0, 0, 0, 4, 0, 0, 6, 1, 0], frame: 5}
  - {buffer: posed.previous_position, values: [0, 0, 0, 3, 0, 0, 4, 1, 0], frame: 4}
  - {buffer: raised.previous_position, values: [0, 0, 1, 3, 0, 1, 4, 1, 1]}
  - {buffer: raised.position, values: [0, 0, 1, 3, 0, 1, 4, 1, 1], frame: 4}   # each frame starts from the pose
  - {buffer: raisedOnce.previous_position, values: [0, 0, 1, 3, 0, 1, 4, 1, 1], frame: 4}
  - {buffer: still.previous_position, values: [0, 0, 0, 1, 0, 0, 0, 1, 0], frame: 1}
  - {buffer: climbs.previous_position, values: [0, 0, 1, 1, 0, 1, 0, 1, 1]}
  - {buffer: climbs.position, values: [0, 0, 2, 1, 0, 2, 0, 1, 2], frame: 1}
  - {buffer: climbs.previous_position, values: [0, 0, 1, 1, 0, 1, 0, 1, 1], frame: 1}

# Under manual sync, the scene writes no barrier for the passes that move a model, in a module or outside one.
sync: manual
buffers: {first: {count: 9}, second: {count: 9}, before: {count: 9}, start: {count: 9}}
meshes:
  raised: {file: moving.gltf, node: skinned, animation: slide, time: frame + 2}
passes:
  - use: {file: modules/walker.yaml, with: {into: first, seconds: 2 * frame}}
  - use: {file: modules/walker.yaml, with: {into: second, clip: 1, seconds: 3}}
  - compute:
      groups: [3]
      bind: {Positions: raised.position}
      shader: |
        layout(binding = 0) buffer Positions { float positions[]; };
        void main() { positions[3 * gl_GlobalInvocationID.x + 2] += 1; }
  - barrier: {buffer: raised.position}
  - copy: {from: raised.position, to: start, once: true}
  - barrier: {buffer: before}
  - copy: {from: raised.previous_position, to: before}
expect:
  - {buffer: first, values: [0, 0, 0, 3, 0, 0, 4, 1, 0], frame: 2}
  - {buffer: second, values: [0, 0, 0, 0.5, 0.5, 0, -1, 0, 0], frame: 2, tolerance: 0.0001}
  - {buffer: start, values: [0, 0, 1, 2, 0, 1, 2, 1, 1], frame: 2}
  - {buffer: before, values: [0, 0, 1, 2, 0, 1, 2, 1, 1]}
  - {buffer: before, values: [0, 0, 1, 2.5, 0, 1, 3, 1, 1], frame: 2}

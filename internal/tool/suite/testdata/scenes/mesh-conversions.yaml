# A draw sees what a pass wrote, though one of them has floats and the other integers.
images: {picture: {format: rgba32f, size: [1, 1]}}
meshes:
  sail:
    attributes:
      position: [[-1, -1], [3, -1], [-1, 3]]
      real: [1, 1, 1]
      whole: [-1, -1, -1]
passes:
  - compute:
      over: sail.real
      bind: {Reals: sail.real, Wholes: sail.whole}
      shader: |
        layout(local_size_x = 1) in;
        layout(binding = 0) buffer Reals { float reals[]; };
        layout(binding = 1) buffer Wholes { int wholes[]; };
        void main() { reals[gl_GlobalInvocationID.x] -= 3; wholes[gl_GlobalInvocationID.x] -= 10; }
  - draw:
      color: {image: picture, clear: [0, 0, 0]}
      mesh: sail
      vertex: |
        layout(location = 0) in vec2 position;
        layout(location = 1) in int real;
        layout(location = 2) in float whole;
        layout(location = 0) flat out vec2 seen;
        void main() { gl_Position = vec4(position, 0, 1); seen = vec2(real, whole); }
      fragment: |
        layout(location = 0) flat in vec2 seen;
        layout(location = 0) out vec4 color;
        void main() { color = vec4(seen, 0, 1); }
expect:
  - {image: picture, color: [-2, -11, 0]}
  - {image: picture, frame: 2, color: [-8, -31, 0]}

# Nothing here outlives a frame but what the expressions remember, so no frame may be skipped.
images:
  got: {format: rgba32f, size: [1, 1]}
params: {cube: frame ** 3 + 2}
passes:
  - draw:
      color: got
      uniforms: {values: [previous(cube), previous(previous(cube)), frames_since_change(floor(frame / 4)), frames_since_change(resolution)]}
      fragment: |
        layout(push_constant) uniform Values { vec4 values; };
        layout(location = 0) out vec4 result;
        void main() { result = values; }
expect:
  - {image: got, color: [2, 2, 0, 0]}
  - {image: got, color: [10, 3, 3, 3], frame: 3}
  - {image: got, color: [127, 66, 2, 6], frame: 6}

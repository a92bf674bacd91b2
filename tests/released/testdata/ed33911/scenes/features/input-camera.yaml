# Flying: half a second forwards, and then a drag of the picture's height, which turns by the field of view.
window: {size: [200, 100]}
camera: {mode: fly, eye: [0, 0, 4], fov: 90, speed: 2}
input:
  - {frame: 1, press: w, delta: 0.5, mouse: [50, 50]}
  - {frame: 2, release: w, press: mouse_left}
  - {frame: 3, mouse: [150, 50]}
buffers:
  got: {count: 12}
passes:
  - compute:
      bind: {Got: got}
      groups: [1, 1, 1]
      uniforms: {still: frames_since_change(view)}
      shader: |
        layout(binding = 0) buffer Got { vec4 place, origin, lens; };
        layout(binding = 1) uniform U { mat4 view, projection; vec3 eye; float still; };
        void main() { place = vec4(eye, still); origin = view[3]; lens = vec4(projection[0][0], projection[1][1], 0, 0); }
expect:
  - {buffer: got, values: [0, 0, 4, 0, 0, 0, -4, 1, 0.5, -1]}
  - {buffer: got, values: [0, 0, 3, 1, 0, 0, -3, 1], frame: 2}
  - {buffer: got, values: [0, 0, 3, 0, -3, 0, 0, 1], frame: 3, tolerance: 0.0001}

# Keys, buttons and the wheel, frame by frame. A param hides the built-in of its name.
params: {eye: 7}
input:
  - {frame: 4, press: "1", release: "1", delta: 0.5}
  - {frame: 1, mouse: [10, 20], press: [space, mouse_right], wheel: 2}
  - {frame: 2, mouse: [13, 24], wheel: -1}
  - {frame: 3, release: [space, mouse_right]}
buffers:
  got: {count: 12}
passes:
  - compute:
      bind: {Got: got}
      groups: [1, 1, 1]
      uniforms: {keys: 'vec4(key("space"), key_pressed("space"), key_toggled("space"), key("mouse_right") + 2 * key("1"))'}
      shader: |
        layout(binding = 0) buffer Got { vec4 a, b, c; };
        layout(binding = 1) uniform U { vec4 keys; vec2 mouse_delta; float wheel, wheel_total, eye, delta, time; };
        void main() { a = keys; b = vec4(mouse_delta, wheel, wheel_total); c = vec4(eye, 60 * delta, 60 * time, 0); }
expect:
  - {buffer: got, values: [0, 0, 0, 0, 0, 0, 0, 0, 7, 1, 0]}
  - {buffer: got, values: [1, 1, 1, 1, 0, 0, 2, 2], frame: 1}
  - {buffer: got, values: [1, 0, 1, 1, 3, 4, -1, 1], frame: 2}
  - {buffer: got, values: [0, 0, 1, 0, 0, 0, 0, 1], frame: 3}
  - {buffer: got, values: [0, 0, 1, 2, 0, 0, 0, 1, 7, 30, 33], frame: 4, tolerance: 0.001}
  - {buffer: got, values: [0, 0, 1, 0, 0, 0, 0, 1, 7, 1, 34], frame: 5, tolerance: 0.001}

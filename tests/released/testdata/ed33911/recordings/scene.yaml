# Adds up all that a frame sees of its input, so that the last frame depends on every line of a recording.
window: {size: [64, 48], position: [0, 0]}
windows:
  side: {size: [32, 32], position: [200, 0]}
params: {level: 0}
camera: orbit
buffers:
  sums: {count: 16}
passes:
  - compute:
      groups: 1
      bind: {Sums: sums}
      uniforms: {keys: 'vec3(key("g"), key_pressed("g"), key("mouse_left"))'}
      shader: |
        layout(binding = 0) buffer Sums { vec4 sums[4]; };
        layout(binding = 1) uniform Values { vec3 keys, eye; vec2 mouse_delta, resolution; float time, delta, wheel, level; };
        void main() {
          sums[0] += vec4(keys, wheel);
          sums[1] += vec4(mouse_delta, resolution);
          sums[2] += vec4(time, delta, level, 1);
          sums[3] = vec4(eye, 0);
        }
  - clear: {color: [0, 0, 1]}
  - clear: {image: side, color: [0, 1, 0]}
  - present
expect:
  - {buffer: sums, golden: sums.bin, frame: 59}
  - {golden: window.png, frame: 59}
  - {image: side, golden: side.png, frame: 59}

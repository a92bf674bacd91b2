# once, persistent, history and animated push constants, over several frames.
window: {size: [4, 4]}
params: {step: 2 / 255}
x-add: &add |
  layout(location = 0) in vec2 uv;
  layout(binding = 0) uniform sampler2D before;
  layout(push_constant) uniform Push { float amount; };
  layout(location = 0) out vec4 color;
  void main() { color = texture(before, uv) + amount; }
images:
  sum: {format: r8_unorm, history: true}
  trail: {format: r8_unorm, persistent: true}
  still: {format: r8_unorm, history: true}
buffers:
  clock: {count: 4}
passes:
  - clear: {image: sum.previous, color: "#640000", once: true}
  - clear: {image: still, color: "#320000", once: true}
  - draw: {color: sum, fragment: *add, bind: {before: sum.previous}, uniforms: {amount: frame * step}}
  - draw: {color: {image: trail, blend: add}, fragment: tint.frag, uniforms: {tint: "vec4(step)"}}
  - compute:
      shader: |
        layout(binding = 0) uniform Frame { float time, delta; int frame; float aspect; };
        layout(binding = 1) buffer Clock { vec4 clock; };
        void main() { clock = vec4(time, delta, frame, aspect); }
      bind: {Clock: clock}
      groups: 1
expect:
  - {image: sum, color: "#640000"}
  - {image: sum, color: "#780000", frame: 4}
  - {image: sum.previous, color: "#700000", frame: 4}
  - {image: trail, color: "#0a0000", frame: 4, tolerance: 0}
  - {image: still, color: "#320000", frame: 5}
  - {buffer: clock, values: [0.5, 0.0166667, 30, 1], frame: 30, tolerance: 0.00001}

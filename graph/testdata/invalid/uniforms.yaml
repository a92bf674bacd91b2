x-shader: &shader |
  #version 450
  struct Light { vec3 place; float power; };
  layout(binding = 0) uniform Scene { Light lights[2]; mat2 turn; uint count; vec2 time; float gain; };
  layout(location = 0) out vec4 color;
  void main() { color = vec4(lights[count].place * gain, (turn * time).x); }
passes:
  - draw:
      fragment: *shader
      uniforms:
        lights: [{place: [0, 0], powr: 1}, {place: "vec3(1) +"}]
        turn: [1, 0, 0, 1]
        count: -1
  - draw:
      fragment: |
        #version 450
        layout(location = 0) out vec4 color;
        void main() { color = vec4(glow); }
  - present

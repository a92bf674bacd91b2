passes:
  - draw: {fragment: {entry: paint}}
  - draw: {fragment: {file: ../shaders/tint.frag, source: "void main() {}"}}
  - draw:
      fragment: {file: ../shaders/tint.frag, entry: pain}
  - draw:
      fragment: |
        uniform float radius, time[2], idle;
        uniform int half_of_five = 5 / 2;
        uniform sampler2D picture;
        void main() { gl_FragColor = texture2D(picture, vec2(radius, time[half_of_five - 1])); }
  - present

# Two shaders that differ only in a uniform's initializer compile to the same code, and each keeps its own value.
images:
  first: {size: [1, 1], format: r32_sfloat}
  second: {size: [1, 1], format: r32_sfloat}
passes:
  - draw:
      color: first
      fragment: |
        uniform float gain = 2.0;
        void main() { gl_FragColor = vec4(gain); }
  - draw:
      color: second
      fragment: |
        uniform float gain = 3.0;
        void main() { gl_FragColor = vec4(gain); }
expect:
  - {image: first, color: [2, 0, 0]}
  - {image: second, color: [3, 0, 0]}

params:
  level : 0.5
images:
  a​: {}
passes:
  - clear: {image: a}
  - draw:
      fragment: |
        layout(binding = 0) uniform U { float level; };
        layout(location = 0) out vec4 c;
        void main() { c = vec4(level); }
  - present

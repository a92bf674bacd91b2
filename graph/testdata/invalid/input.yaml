params: {a: 'key("esc")', b: key(w), c: 'key_pressed("(")', d: view * 2, e: 'key("w", "s")'}
passes:
  - clear: {image: keyboard, color: [1]}
  - draw:
      fragment: |
        layout(binding = 0) uniform U { vec3 eye; };
        layout(location = 0) out vec4 c;
        void main() { c = vec4(eye, 1); }
  - present

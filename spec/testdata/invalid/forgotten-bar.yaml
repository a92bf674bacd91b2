passes:
  - draw:
      fragment:
        #version 450
        layout(location = 0) out vec4 c;
        void main() { c = vec4(1); }
  - draw:
      fragment:
        layout(location = 0) out vec4 c;

        // White.
        void main() { c = vec4(1); }
  - draw:
      fragment: >
        #version 450
        layout(location = 0) out vec4 c;
        void main() { c = vec4(1); }
  - draw: {fragment: "void main() {}"}
  - draw:
      name: joining these lines does no harm
      fragment: >
        // Two lines
        // of comment.

        layout(location = 0) out vec4 c;
        void main() { c = vec4(1); }

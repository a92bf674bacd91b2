passes:
  - compute:
      shader:
        layout(binding = 0) buffer B { uint v; };
        void main() {
          v = v > 1 ? 2 : 3;
        }

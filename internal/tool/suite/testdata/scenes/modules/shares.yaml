inputs: [found]
includes:
  base: "const uint base = 100;"
passes:
  - compute:
      groups: 1
      bind: {Found: found}
      shader: |
        #include "base"
        layout(binding = 0) buffer Found { uint found[]; };
        void main() { found[2] = base; }

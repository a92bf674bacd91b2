# Text that inline shaders share. A module has its own.
includes:
  base: |
    #pragma once
    const uint base = 10;
  store: |
    #include "base"
    layout(binding = 0) buffer Found { uint found[]; };
    void store(uint at) { found[at] = base + at; }
buffers:
  found: {type: uint, count: 3}
passes:
  - compute:
      groups: 1
      bind: {Found: found}
      shader: |
        #include "store"
        void main() { store(0); }
  - compute:
      groups: 1
      bind: {Found: found}
      shader: |
        #include "base"
        #include "store"
        void main() { store(base - 9); }
  - use: {file: modules/shares.yaml, with: {found: found}}
expect: {buffer: found, values: [10, 11, 100]}

inputs: [sum]
params: {amount: 100}
buffers:
  calls: {type: uint, count: 1}
passes:
  - compute:
      groups: 1
      bind: {Sum: sum, Calls: calls}
      shader: |
        #include "add.glsl"
        void main() { sum += amount; calls++; }

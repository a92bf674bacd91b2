# Adds unit times each number below the levels of one image to another, but for the number 2.
inputs: [measured, sum]
params: {unit: 1}
includes:
  values: "layout(push_constant) uniform Values { float amount; };"
passes:
  - draw:
      color: {image: sum, blend: add}
      objects:
        - repeat: {count: levels(measured), objects: {uniforms: {amount: unit * i}, if: i != 2}}
      fragment: |
        #include "values"
        layout(location = 0) out vec4 color;
        void main() { color = vec4(amount, 1, 0, 0); }

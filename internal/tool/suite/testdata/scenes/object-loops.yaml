# Loops and conditions among a draw's objects.
params: {extra: false}
images:
  sum: {format: rg16f, size: [4, 4]}
  empty: {format: rgba8, size: [4, 4]}
passes:
  - draw:
      color: {image: sum, blend: add}
      objects:
        - {uniforms: {amount: 100, row: 0}}
        - {uniforms: {amount: 500, row: 0}, if: extra}
        - repeat:
            as: row # it fills the uniform of its name
            from: 1
            to: 3
            objects:
              repeat: {count: row, objects: [{uniforms: {amount: 10 * row + i}, instances: i + 1, if: i < 2}]}
      fragment: &add |
        layout(push_constant) uniform Values { float amount, row; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(amount, row, 0, 1); }
  - draw:
      color: {image: empty, clear: [0, 0, 1, 1]}
      objects: [{repeat: {count: 0, objects: {uniforms: {amount: 1, row: 1}}}}]
      fragment: *add
expect:
  - {image: sum, color: [264, 16]}
  - {image: empty, color: [0, 0, 1, 1]}

# After a repeat or a use, names mean what they do for the pass that follows it.
buffers:
  p: {type: uint, data: [1]}
  q: {type: uint, count: 1}
passes:
  - repeat:
      name: outer
      count: 1
      swap: [p, q]
      passes:
        - repeat:
            name: inner
            count: 3
            swap: [p, q]
            passes:
              - compute:
                  name: double
                  groups: 1
                  bind: {Before: p, After: q}
                  shader: |
                    layout(binding = 0) readonly buffer Before { uint before; };
                    layout(binding = 1) writeonly buffer After { uint after; };
                    void main() { after = 2 * before; }
  - use: {file: modules/add.yaml, name: more, with: {sum: p}}
  - clear: {buffer: p}
expect:
  - {buffer: p, after: double, values: [4]}
  - {buffer: p, after: inner, values: [8]}
  - {buffer: q, after: inner, values: [4]}
  - {buffer: p, after: outer, values: [4]}
  - {buffer: p, after: more, values: [104]}
  - {buffer: p, values: [0]}

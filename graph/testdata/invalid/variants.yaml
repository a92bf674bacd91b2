passes:
  - repeat:
      count: 1001
      passes:
        - compute:
            groups: 1
            defines: {ROUND: i}
            shader: |
              void main() {}

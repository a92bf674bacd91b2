passes:
  - repeat:
      count: 2
      passes:
        - clear: {color: 1, image: level${i + 1}, mip: 0}

passes:
  - clear: {color: [1, 0, 0]}
  - present
expect: {color: [0, 0, 1]}

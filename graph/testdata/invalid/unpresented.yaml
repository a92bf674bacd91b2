passes:
  - clear: {color: [1, 0, 0]}

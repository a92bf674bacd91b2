passes:
  - clear: {colour: [1, 0, 0]}
  - present

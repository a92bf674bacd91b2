passes:
  - clear: {color: #ffcc66}
  - present

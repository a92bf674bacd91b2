windows: {side: {}}
passes:
  - clear: {image: side, color: [0, 0, 0]}

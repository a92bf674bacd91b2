device: {limits: {maxImageDimension2D: 2000000000}}
passes:
  - clear: {color: [1, 0, 0]}
  - present

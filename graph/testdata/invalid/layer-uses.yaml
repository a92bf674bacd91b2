images:
  stack: {size: [1, 1], layers: 1000}
passes:
  - repeat: {count: 1000, passes: [clear: {image: stack, layer: i}]}
  - repeat: {count: 1001, passes: [clear: {image: stack}]}

# A golden image of several layers, each below the one before.
params: {shift: 0}
images:
  stack: {format: r16g16b16a16_sfloat, size: [4, 2], layers: 3}
passes:
  - clear: {image: stack, color: [0, 0.5, 0, 1]}
  - clear: {image: stack, layer: 2, color: [2 + shift, 0, 0, 1]}
expect: {image: stack, golden: layers.png}

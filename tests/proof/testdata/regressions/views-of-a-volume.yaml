x-refused: wrong-kind
window: {size: [8, 8]}
images:
  fog: {size: [4, 4, 2]}
passes:
  - draw: {color: fog, views: 2, fragment: shaders/view.frag}

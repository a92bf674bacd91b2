images: {color: {}, depth: {}}
passes:
  - clear: {image: color}
  - clear: {image: depth}
  - draw: {color: color, depth: {image: depth, compare: greater_or_equal}, fragment: tint.frag, uniforms: {tint: [1, 1, 1, 1]}}
expect: [{image: color, color: [0, 0, 0, 0]}, {image: depth, depth: 1}]

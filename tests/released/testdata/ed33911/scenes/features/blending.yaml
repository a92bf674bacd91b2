x-small: &small {size: [2, 2]}
images: {equation: *small, constant: *small, masked: *small, least: *small}
passes:
  - draw:
      color: {image: equation, clear: [0.8, 0.8, 0.8, 0.4], blend: {src: one, dst: one, op: reverse_subtract, alpha_op: add}}
      fragment: tint.frag
      uniforms: {tint: [0.2, 0.4, 0.6, 0.2]}
  - draw:
      color: {image: constant, blend: {src: constant_color, constant: [0.5, 0.25, 0, 1]}}
      fragment: tint.frag
      uniforms: {tint: [0.8, 0.8, 0.8, 1]}
  # A mask leaves channels as they were, so the clear before it is not culled.
  - clear: {image: masked, color: [0.2, 0.2, 0.2, 0.2]}
  - draw: {color: {image: masked, write_mask: ga}, fragment: tint.frag, uniforms: {tint: [1, 1, 1, 1]}}
  - draw: {color: {image: least, clear: [0.2, 0.8, 0.4], blend: {op: min}}, fragment: tint.frag, uniforms: {tint: [0.6, 0.6, 0.6, 1]}}
expect:
  - {image: equation, color: [0.6, 0.4, 0.2, 0.6]}
  - {image: constant, color: [0.4, 0.2, 0, 1]}
  - {image: masked, color: [0.2, 1, 0.2, 1]}
  - {image: least, color: [0.2, 0.6, 0.4]}

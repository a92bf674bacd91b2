window: {size: [16, 16]}
images:
  mask: {format: [d32_sfloat, d24_unorm_s8_uint, d32_sfloat_s8_uint]}
meshes:
  corner: {attributes: {position: [[-1, -1], [-1, 1], [1, -1]]}}
passes:
  - draw: {depth: mask, stencil: {reference: 7, pass: replace}, vertex: flat.vert, mesh: corner, uniforms: {z: 0.25}}
  - draw:
      color: {clear: [0, 0, 1]}
      depth: {image: mask, compare: always, write: false}
      stencil: {reference: 7, compare: equal}
      fragment: tint.frag
      uniforms: {tint: "#ff0000"}
  - present
expect:
  - {pixel: [2, 2], color: [1, 0, 0]}
  - {pixel: [13, 13], color: [0, 0, 1]}
  - {image: mask, pixel: [2, 2], stencil: 7}
  - {image: mask, pixel: [13, 13], stencil: 0}
  - {image: mask, pixel: [2, 2], depth: 0.25}
  - {image: mask, pixel: [13, 13], depth: 1}

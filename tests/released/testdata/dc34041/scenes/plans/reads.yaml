# One barrier serves the compute pass and the draw that both read "base".
window: {size: [8, 8]}
images:
  base: {format: r8g8b8a8_unorm, mips: true}
  stored: {format: r8g8b8a8_unorm}
  fine: {format: swapchain, samples: 4}
  depth: {format: d32_sfloat, samples: 4}
buffers:
  counts: {type: uint, count: 2}
passes:
  - draw: {color: base, fragment: ../shaders/tint.frag, uniforms: {tint: [1, 0, 0, 1]}}
  - mipmaps: base
  - compute: {shader: ../shaders/store.comp, bind: {source: base, target: stored, Counts: counts}, over: stored}
  - draw: {color: {image: fine, resolve: swapchain}, depth: depth, fragment: ../shaders/sample.frag, bind: {source: base}}
  - draw: {color: {blend: add}, fragment: ../shaders/sample.frag, bind: {source: stored}, polygon: line}
  - present

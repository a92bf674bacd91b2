# The sampler reads the depth, and leaves the stencil unread.
window: {size: [8, 8]}
images:
  z: {format: d24_unorm_s8_uint, history: true}
passes:
  - barrier: {from: undefined, image: z, to: general}
  - draw: {bind: {src: {filter: nearest, image: z.previous}}, color: swapchain, depth: z, fragment: shaders/sample.frag}
  - present: {}

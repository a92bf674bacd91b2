# What a portability subset, such as MoltenVK, may lack.
x-shaders:
  white: &white "layout(location = 0) out vec4 c;\nvoid main() { c = vec4(1); }"
  fed: &fed "layout(location = 0) in vec4 position;\nvoid main() { gl_Position = position; }"
  control: &control "layout(vertices = 3) out;\nvoid main() {}"
  sample: &sample "layout(binding = 0) uniform sampler2D a; layout(location = 0) out vec4 c;\nvoid main() { c = texture(a, vec2(0)); }"
images:
  a: {persistent: true}
  z: {format: d16_unorm_s8_uint} # lacks cannot use
  fog: {size: [4, 4, 4]}
  many: {samples: 4, layers: 2} # lacks multisampleArrayImage
buffers:
  words: {type: uint, count: 64}
passes:
  - draw:
      fragment: *white
      color: {image: fog, layer: 1} # lacks imageView2DOn3DImage
  - draw:
      fragment: *white
      color: {image: many, layer: 1}
  - draw:
      fragment: *white
      color: {blend: {src: constant_alpha, constant: 1}} # lacks constantAlphaColorBlendFactors
  - draw:
      fragment: *white
      color: swapchain
      depth: z
      stencil: {back: {reference: 1}} # lacks separateStencilMaskRef
  - draw:
      fragment: *white
      polygon: point # lacks pointPolygons
  - draw:
      fragment: *white
      tess_control: *control
      tess_evaluation: "layout(isolines) in;\nvoid main() {}" # lacks tessellationIsolines
  - draw:
      fragment: *sample
      bind: {a: {image: a, lod: {bias: 1}}} # lacks samplerMipLodBias
  - draw:
      fragment: *white
      vertex: *fed
      vertices: 3
      attributes: {position: {buffer: words, format: r8g8_unorm}} # lacks minVertexInputBindingStrideAlignment
  - present

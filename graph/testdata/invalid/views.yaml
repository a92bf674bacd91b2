x-store: &store |
  layout(binding = 0, rgba8) writeonly uniform image2D image;
  void main() { imageStore(image, ivec2(0), vec4(1)); }
x-depth: &depth "layout(binding = 0) uniform sampler2D image;\nvoid main() { gl_FragDepth = texture(image, vec2(0)).r; }"
x-stencil: &stencil "layout(binding = 0) uniform usampler2D image;\nvoid main() { gl_FragDepth = texture(image, vec2(0)).r; }"
images:
  encoded: {format: srgb}
  wide: {format: rgba16f}
  plain: {}
  depth: {format: d32_sfloat, persistent: true}
  both: {format: d32_sfloat_s8_uint, persistent: true}
passes:
  - compute: {groups: 1, bind: {image: encoded}, shader: *store}
  - compute: {groups: 1, bind: {image: {image: wide, format: rgba8}}, shader: *store}
  - compute: {groups: 1, bind: {image: {image: depth, format: rgba8}}, shader: *store}
  - compute: {groups: 1, bind: {image: {image: plain, format: r32f}}, shader: *store}
  - draw: {depth: both, bind: {image: both}, fragment: *depth}
  - draw: {depth: {image: both, write: false}, stencil: {clear: 1}, bind: {image: both}, fragment: *stencil}
  - draw: {depth: {image: depth, clear: 1}, bind: {image: {image: wide, format: srgb}}, fragment: *depth}
  - compute:
      groups: 1
      bind: {texels: {buffer: bytes, format: unorm}}
      shader: "layout(binding = 0) writeonly uniform imageBuffer texels;\nvoid main() { imageStore(texels, 0, vec4(1)); }"
buffers: {bytes: {size: 4}}

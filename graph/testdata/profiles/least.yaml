# What passes a limit, on a Vulkan 1.3 device that has features and the least limits that go with them.
x-shaders:
  white: &white "layout(location = 0) out vec4 c;\nvoid main() { c = vec4(1); }"
  control: &control "layout(vertices = 3) out;\nvoid main() {}"
  sample: &sample "layout(binding = 0) uniform sampler2D a; layout(location = 0) out vec4 c;\nvoid main() { c = texture(a, vec2(0)); }"
  texels: &texels "layout(binding = 0) uniform samplerBuffer a; layout(location = 0) out vec4 c;\nvoid main() { c = texelFetch(a, 0); }"
  block: &block "layout(binding = 0) readonly buffer A { vec4 v; } a; layout(location = 0) out vec4 c;\nvoid main() { c = a.v; }"
  sized: &sized "layout(local_size_x_id = 0) in; layout(constant_id = 1) const int n = 1; shared uint s[n];\nvoid main() { s[0] = 1; }"
images:
  a: {persistent: true}
  stack: {size: [4, 4], layers: 7}
  tall: {size: [4, 4], layers: 257, persistent: true} # lacks maxImageArrayLayers
  fog: {size: [4, 4, 257], persistent: true} # lacks maxImageDimension3D
  line: {type: 1d, size: [4097], persistent: true} # lacks maxImageDimension1D
  sky: {type: cube, size: [4097], persistent: true} # lacks maxImageDimensionCube
buffers:
  words: {type: uint, count: 300000}
passes:
  - clear: {image: tall}
  - clear: {image: fog}
  - clear: {image: line}
  - clear: {image: sky}
  - draw:
      fragment: *white
      color: stack
      views: 7 # lacks maxMultiviewViewCount
  - draw:
      fragment: *white
      color: stack
      geometry: "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;\nvoid main() {}"
      views: 2 # lacks multiviewGeometryShader
  - draw:
      fragment: *white
      color: stack
      tess_control: *control
      tess_evaluation: "layout(triangles) in;\nvoid main() {}"
      views: 2 # lacks multiviewTessellationShader
  - draw: {fragment: *white, color: stack, views: 2, first_instance: 200000000} # lacks maxMultiviewInstanceIndex
  - draw:
      fragment: *white
      geometry: "layout(triangles) in; layout(triangle_strip, max_vertices = 256) out; layout(location = 0) out vec4 v;\nvoid main() {}" # lacks maxGeometryTotalOutputComponents
  - draw:
      fragment: *white
      geometry: "layout(triangles, invocations = 32) in; layout(triangle_strip, max_vertices = 3) out;\nvoid main() {}"
  - draw:
      fragment: *white
      tess_control: *control
      tess_evaluation: "layout(triangles) in;\nvoid main() {}"
      patch_points: 33 # lacks maxTessellationPatchSize
  - draw:
      fragment: *white
      topology: line_list
      line_width: 9 # lacks lineWidthRange
  - draw:
      fragment: "layout(location = 0, index = 1) out vec4 d; layout(location = 1) out vec4 e; layout(location = 0) out vec4 c;\nvoid main() { c = d = e = vec4(1); }"
      color: [{blend: {dst: src1_color}}, a] # lacks maxFragmentDualSrcAttachments
  - draw:
      fragment: *white
      indirect: {buffer: words, count: 65536} # lacks maxDrawIndirectCount
  - draw:
      fragment: *sample
      bind: {a: {image: a, lod: {bias: -3}}} # lacks maxSamplerLodBias
  - draw:
      fragment: *sample
      bind: {a: {image: a, anisotropy: 17}} # lacks maxSamplerAnisotropy
  - draw:
      fragment: *texels
      bind: {a: {buffer: words, format: r8_unorm}} # lacks maxTexelBufferElements
  - draw:
      fragment: *texels
      bind: {a: {buffer: words, format: r8_unorm, offset: 128, size: 4}} # lacks minTexelBufferOffsetAlignment
  - draw:
      fragment: *block
      bind: {a: {buffer: words, offset: 384}} # lacks minStorageBufferOffsetAlignment
  - draw:
      bind: {a: a} # lacks maxPerStageDescriptorInputAttachments
      fragment: "layout(binding = 0, input_attachment_index = 4) uniform subpassInput a; layout(location = 0) out vec4 c;\nvoid main() { c = subpassLoad(a); }"
  - compute:
      groups: 1
      constants: {"0": 129}
      shader: "layout(local_size_x_id = 0) in;\nvoid main() {}" # lacks maxComputeWorkGroupSize
  - compute:
      groups: 1
      constants: {n: 4097}
      shader: "layout(constant_id = 1) const int n = 1; shared uint s[n];\nvoid main() { s[0] = 1; }" # lacks maxComputeSharedMemorySize
  - compute:
      groups: 1
      shader: *sized
      subgroup_size: 4 # lacks minSubgroupSize
  - compute:
      groups: 1
      shader: *sized
      subgroup_size: 32 # lacks maxSubgroupSize
  - compute:
      groups: 1
      shader: *sized
      constants: {"0": 64}
      subgroup_size: 8 # lacks maxComputeWorkgroupSubgroups
  - present

# What takes a feature, on a Vulkan 1.1 device that has none.
x-shaders:
  white: &white "layout(location = 0) out vec4 c;\nvoid main() { c = vec4(1); }"
  dual: &dual "layout(location = 0, index = 0) out vec4 c; layout(location = 0, index = 1) out vec4 d;\nvoid main() { c = d = vec4(1); }"
  two: &two "layout(location = 0) out vec4 c; layout(location = 1) out vec4 d;\nvoid main() { c = d = vec4(1); }"
  fed: &fed "layout(location = 0) in vec4 position;\nvoid main() { gl_Position = position; }"
  sample: &sample "layout(binding = 0) uniform sampler2D a; layout(location = 0) out vec4 c;\nvoid main() { c = texture(a, vec2(0)); }"
  texels: &texels "layout(binding = 0) uniform samplerBuffer a; layout(location = 0) out vec4 c;\nvoid main() { c = texelFetch(a, 0); }"
  sized: &sized "layout(local_size_x_id = 0) in; layout(constant_id = 1) const int n = 1; shared uint s[n];\nvoid main() { s[0] = 1; }"
images:
  a: {persistent: true}
  z: {format: d16_unorm}
  many: {format: d16_unorm, samples: 4}
  cubes: {type: cube, size: [4], layers: 12, persistent: true}
  stack: {layers: 2}
  vast: {size: [4096, 4096], format: rgba32f, layers: 5} # lacks maxMemoryAllocationSize 1073741824, and 1342177280
buffers:
  words: {type: uint, count: 64}
meshes:
  box: {shape: cube}
passes:
  - clear: {image: vast}
  - draw:
      fragment: *white
      geometry: "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;\nvoid main() {}" # lacks geometryShader
  - draw:
      fragment: *white
      tess_control: "layout(vertices = 3) out;\nvoid main() {}" # lacks tessellationShader
      tess_evaluation: "layout(triangles) in;\nvoid main() {}" # lacks tessellationShader
  - draw:
      fragment: *white
      topology: triangle_list_with_adjacency # lacks geometryShader
  - draw:
      fragment: *white
      topology: line_list
      line_width: 2 # lacks wideLines
  - draw:
      fragment: *white
      logic_op: xor # lacks logicOp
      color: a
  - draw:
      fragment: *white
      sample_shading: true # lacks sampleRateShading
  - draw:
      fragment: *dual
      color: {blend: {dst: src1_color}} # lacks dualSrcBlend
  - draw: {fragment: *two, color: [swapchain, {image: a, write_mask: r}]} # lacks independentBlend
  - draw:
      fragment: *white
      color: swapchain
      depth: {image: z, clamp: true} # lacks depthClamp
  - draw:
      vertex: *fed
      mesh: box
      depth: {image: many, resolve: z} # lacks VK_KHR_depth_stencil_resolve
  - draw:
      fragment: *white
      vertex: *fed
      mesh: box
      primitive_restart: true # lacks primitiveTopologyListRestart
  - draw:
      fragment: *white
      vertex: *fed
      vertices: 3
      attributes: {position: {buffer: words, format: r8g8b8_snorm}} # lacks vertex_buffer
  - draw:
      fragment: *white
      indirect: {buffer: words, count: 2} # lacks multiDrawIndirect
  - draw:
      fragment: *white
      indirect: {buffer: words, count: words} # lacks drawIndirectCount
  - draw:
      fragment: *sample
      bind: {a: {image: a, wrap: [repeat, mirror_clamp_to_edge]}} # lacks samplerMirrorClampToEdge
  - draw:
      fragment: *texels
      bind: {a: {buffer: words, format: r8g8b8_unorm}} # lacks uniform_texel_buffer
  - draw:
      bind: {a: cubes}
      fragment: "layout(binding = 0) uniform samplerCubeArray a; layout(location = 0) out vec4 c;\nvoid main() { c = texture(a, vec4(1)); }" # lacks imageCubeArray
  - draw:
      bind: {a: [a, a]}
      fragment: "#extension GL_EXT_nonuniform_qualifier : require\nlayout(binding = 0) uniform sampler2D a[]; layout(location = 0) out vec4 c;\nvoid main() { c = texture(a[int(gl_FragCoord.z)], vec2(0)); }" # lacks runtimeDescriptorArray
  - draw:
      uniforms: {to: words} # lacks bufferDeviceAddress
      fragment: "layout(push_constant) uniform P { uvec2 to; }; layout(location = 0) out vec4 c;\nvoid main() { c = vec4(to.x); }"
  - draw:
      fragment: *white
      color: stack
      vertices: 3
      vertex: "#extension GL_ARB_shader_viewport_layer_array : require\nvoid main() { gl_Layer = 1; }" # lacks ShaderViewportIndexLayer
  - compute:
      shader: *sized
      groups: 1
      subgroup_size: 8 # lacks subgroupSizeControl
  - present

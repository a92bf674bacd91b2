# Lavapipe has this extension only as a part of Vulkan 1.3, which the scene does not ask for.
device: {extensions: [VK_KHR_shader_non_semantic_info]}
buffers:
  marks: {type: uint, count: 2}
passes:
  - clear: {buffer: marks, value: 3}
expect: {buffer: marks, values: [3, 3]}

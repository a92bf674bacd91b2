params: {time: 1, speed: 2 * sped}
device: {extensions: [VK_KHR_surface, VK_KHR_swapchian], limits: {pointSizeRange: 4}}
images:
  swapchain: {format: r8_unorm}
  bare:
  both: {format: r8_unorm, size: [4, 4], scale: 2}
  fine: {format: r8_unorm, samples: 4, mips: true}
  deep: {format: r8_unorm, size: [4, 4], mips: 9}
  huge: {format: r32g32b32a32_sfloat, size: [32768, 32768]}
  photo: {file: absent.png}
  text: {file: ../shaders/tint.frag}
buffers:
  bare: {count: 1}
  sizeless: {type: uint}
  short: {data: [1, 2, 3], count: 2}
  negative: {type: uint, data: [-1]}
meshes:
  ragged: {attributes: {position: [[0, 0], [1, 0, 0]], uv: [[0, 0]]}}
  past: {attributes: {position: [[0, 0]]}, indices: [0, 1]}
  nothing: {}
passes: [{clear: {color: [0, 0, 0]}}, present]

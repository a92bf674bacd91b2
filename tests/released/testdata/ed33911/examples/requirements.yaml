# Every requirement and preference. Run it with -v to see what was asked for and what was got,
# and "vkrun devices requirements.yaml" to see which devices suit it.
version: 1
name: requirements

instance:
  api_version: "1.2"
  application: {name: requirements, version: "1.0.0"}
  layers: []                                       # these must be there
  optional_layers: [VK_LAYER_KHRONOS_validation]   # these are enabled if they are
  extensions: [VK_EXT_debug_utils]
  optional_extensions: [VK_KHR_get_surface_capabilities2]
  validation: false                                # true requires the layer

device:
  types: [discrete_gpu, integrated_gpu, virtual_gpu, cpu]   # those allowed, best first
  name: ""                                                  # a part of the name, such as Radeon
  api_version: "1.2"
  extensions: [VK_KHR_maintenance1]
  optional_extensions: [VK_EXT_memory_budget]
  features: [fillModeNonSolid, timelineSemaphore]
  limits: {maxImageDimension2D: 4096, minUniformBufferOffsetAlignment: 256}   # at least this good

window: {title: "vkrun: requirements", size: [480, 320], resizable: true, fullscreen: false}

# Lists are preferences, best first. What the surface lacks gives way to the next.
swapchain:
  formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]
  color_space: srgb_nonlinear
  present_modes: [mailbox, fifo_relaxed, fifo]
  image_count: min+1
  array_layers: 1
  usage: [transfer_src]
  transforms: [identity]
  composite_alpha: [opaque, inherit]
  clipped: true
  sharing: exclusive
  frames_in_flight: 3
  on_suboptimal: recreate

sync: auto
passes:
  - clear: {color: "#2a9d8f"}   # a hex colour is the bytes shown, in an sRGB format too
  - present

expect:
  - {color: "#2a9d8f"}

version: 2
instance: {api_version: one, validation: maybe}
device: {features: [sampleranisotropy], types: []}
window: {size: [640.5, 0], title: [a]}
swapchain: {formats: VK_FORMAT_B8G8R8A8_UNROM, image_count: lots, frames_in_flight: 100}
images:
  a: {format: r8_unorm, samples: 3, scale: 0, size: [4000000000, 1]}
  b: rgba8
passes:
  - clear: {color: "336699"}
  - clear: {color: "#369"}
  - clear: {depth: 2, image: }
  - clear: {color: [.nan, 0, 0]}
  - clear
  - presnt
  - 7

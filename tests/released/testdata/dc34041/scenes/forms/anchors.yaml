# Anchors, Vulkan's full names, quoted numbers, yes and no, and lists of one without brackets.
x-fill: &fill
  fragment: tint.spv
  cull: VK_CULL_MODE_NONE
window: {size: ["16", 8], resizable: no}
swapchain: {formats: VK_FORMAT_R8G8B8A8_SRGB, present_modes: Mailbox}
passes:
  - draw: {<<: *fill, viewport: [0, 0, 8, 8], uniforms: {tint: &yellow "#ffcc66"}}
  - draw: {<<: *fill, viewport: [8, 0, 8, 8], uniforms: {tint: [0.2, 0.2, 0.2]}}
  - present
expect:
  - {rect: [0, 0, 8, 8], color: *yellow}
  - {rect: [8, 0, 8, 8], color: "#7c7c7c"}

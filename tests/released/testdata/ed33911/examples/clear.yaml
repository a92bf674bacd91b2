# The first thing anyone does in Vulkan: clear the window to one colour.
#
# The window's picture lives in the swapchain, a few images that take turns on screen.
# Each frame, vkrun acquires one of them, runs the passes below on it, and presents it.
version: 1
window: {title: "vkrun: clear", size: [640, 480]}

# With manual, every barrier is yours to write, and vkrun tells you what is wrong or missing.
# The default, auto, adds them by itself: see minimal.yaml.
sync: manual

passes:
  # A GPU arranges an image's memory differently for different jobs. That is the image's layout,
  # and a barrier changes it. "undefined" says that the old contents may be thrown away.
  - barrier: {image: swapchain, from: undefined, to: transfer_dst_optimal}

  # A clear is a transfer command, so it needs the layout transfer_dst_optimal.
  - clear: {image: swapchain, color: [1.0, 0.8, 0.4]}

  # A GPU also runs commands at the same time unless told not to. This barrier waits for the clear,
  # and then arranges the image for the screen. "vkrun plan" shows the stages and accesses it waits on.
  - barrier: {image: swapchain, from: transfer_dst_optimal, to: present_src}

  - present

expect:
  - {color: "#ffcc66"}

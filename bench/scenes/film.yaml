window: {size: [1280, 720]}
passes:
  - draw: {color: swapchain, fragment: pattern.spv, uniforms: {phase: time}}
  - present

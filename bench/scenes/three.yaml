# The frame of "baseline three". The benchmark compiles the shaders once, and both programs load that SPIR-V.
window: {title: bench, size: [64, 64]}
swapchain: {present_modes: [immediate]}
images:
  sharp: {format: r8g8b8a8_unorm}
  soft: {format: r8g8b8a8_unorm}
passes:
  - draw: {color: sharp, fragment: pattern.spv, uniforms: {phase: frame / 64}}
  - draw: {color: soft, fragment: blur.spv, bind: {sharp: sharp}, uniforms: {radius: 2 + sin(frame / 32)}}
  - draw: {color: swapchain, fragment: mix.spv, bind: {sharp: sharp, soft: soft}, uniforms: {share: 0.5 + 0.5 * cos(frame / 16)}}
  - present

# The frame of "baseline dispatches". Each dispatch is one small workgroup, so that the cost of the commands shows.
window: {title: bench, size: [64, 64]}
swapchain: {present_modes: [immediate]}
buffers:
  p: {type: uint, count: 64}
  q: {type: uint, count: 64}
passes:
  - clear: {buffer: p, value: 1}
  - repeat:
      count: 500
      swap: [p, q]
      passes:
        - compute: {shader: stir.spv, bind: {Before: p, After: q}, groups: 1}
  - draw: {color: swapchain, fragment: cells.spv, bind: {Cells: p}}
  - present

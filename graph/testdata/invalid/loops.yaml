images:
  chain: {size: [4, 4], mips: 3, persistent: true}
  small: {size: [2, 2]}
  p: {}
  q: {}
  deep: {format: rgba16f}
buffers:
  data: {count: 1}
passes:
  - repeat: {as: level, count: 16, passes: [{clear: {image: chain, mip: level}}]}
  - repeat: {count: 2, swap: [[small, data], [q, deep], [p, swapchain], [p, r]], passes: [{clear: {image: small}}]}
  - repeat:
      count: 2
      passes:
        - use: {file: modules/tint.yaml, with: {target: swapchain, amount: i + j}}
  - present

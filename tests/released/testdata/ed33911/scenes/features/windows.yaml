# Headless, each window is an image of its own size, which may be computed. A module's image follows the window that it is given.
params: {n: 3}
window: {size: [8, 8]}
windows:
  side: {size: [n, 2 * n], position: [n, -n]}
  other: {size: [2, 2]}
passes:
  - clear: {color: [0, 0, 1]}
  - use: {file: modules/redden.yaml, with: {target: side}}
  - blit: {from: swapchain, to: other}
  - present
expect:
  - {color: [0, 0, 1]}
  - {image: side, pixel: [2, 5], color: [1, 0, 0]}
  - {image: other, color: [0, 0, 1], frame: 2}

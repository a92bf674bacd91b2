params: {glow: 1, on: true, tint: "#336699", lamp: {power: 1}, n: 2, m: 2}
controls:
  glo: {}
  glow: {range: [2, 1]}
  on: {range: [0, 1]}
  tint: {step: 0.1}
  lamp: {}
  n: {options: [1, 2], range: [1, 2]}
  m: {range: [0, 1], step: 2}
camera: {eye: [0, 5, 0]}
input:
  - {frame: 1, press: [ArrowUp, clik], set: {glowing: 2}}
  - {frame: 2, redraw: true, delta: 1}
  - {frame: -1, mouse: [1]}
  - {frame: 3, windows: {swapchain: [8, 8]}}
passes: [present]

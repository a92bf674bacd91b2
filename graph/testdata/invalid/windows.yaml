windows:
  side: {size: [8, 8]}
  blank: {size: [8, 8]}
  third: {size: [8, 8]}
  swapchain: {}
images:
  side: {}
  lost: {follows: sid}
  torn: {follows: side, size: [2, 2]}
  depth: {format: d32_sfloat}
  spare: {follows: side}
passes:
  - clear: {color: [0, 0, 0]}
  - clear: {image: side, layer: 1}
  - draw: {color: side, depth: depth, fragment: "layout(location = 0) out vec4 c;\nvoid main() { c = vec4(1); }"}
  - repeat: {count: 1, swap: [third, spare], passes: [{clear: {image: spare}}]}
  - clear: {image: third}
  - present

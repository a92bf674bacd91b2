# Copies between depth and colour, both ways.
input: [{frame: 1, size: [7, 3]}]
images:
  chosen: {size: [4, 4]} # its clear makes it a depth image
  floats: {format: r32f, size: [8, 8], mips: 2}
  both: {format: d32_sfloat_s8_uint, size: [4, 4]}
  shorts: {format: r16, layers: 2}
  kept: {format: d16_unorm, layers: 2, persistent: true}
passes:
  - clear: {image: chosen, depth: 0.25}
  - clear: {image: floats, color: [0.75]}
  - copy: {name: part, from: {image: chosen, rect: [0, 0, 2, 4]}, to: {image: floats, mip: 1, rect: [2, 0, 2, 4]}}
  - clear: {image: both, depth: 1, stencil: 5}
  - copy: {from: {image: floats, mip: 1}, to: both}
  - clear: {image: shorts, color: [0.5], once: true}
  - copy: {from: shorts, to: kept, once: true}
expect:
  - {image: floats, mip: 1, rect: [2, 0, 2, 4], color: [0.25], after: part}
  - {image: floats, mip: 0, color: [0.75]}
  - {image: both, rect: [0, 0, 2, 4], depth: 0.75, frame: 1}
  - {image: both, rect: [2, 0, 2, 4], depth: 0.25, frame: 1}
  - {image: both, stencil: 5}
  - {image: kept, depth: 0.5}
  - {image: kept, depth: 0.5, frame: 2}

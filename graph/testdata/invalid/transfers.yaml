images:
  small: {format: r8g8b8a8_unorm, size: [4, 4], persistent: true}
  wide: {format: r16g16b16a16_sfloat, size: [4, 4], persistent: true}
  ids: {format: r32_uint, persistent: true}
  fine: {format: r8g8b8a8_unorm, samples: 4, persistent: true}
  depth: {format: d32_sfloat}
buffers:
  four: {type: uint, count: 4}
  two: {type: uint, count: 2}
passes:
  - clear: {color: [1, 0]}
  - clear: {image: depth, color: [1, 0, 0]}
  - clear: {image: ids, color: -1}
  - clear: {image: smal, color: [1, 0, 0]}
  - clear: {image: four, color: [1, 0, 0]}
  - clear: {buffer: two, value: 0.5}
  - clear: {image: small, color: [255, 204, 102]}
  - copy: {from: four, to: two}
  - copy: {from: small, to: four}
  - copy: {from: small, to: wide}
  - copy: {from: ids, to: small}
  - copy: {from: {buffer: four, size: 8}, to: {buffer: four, offset: 4}}
  - blit: {from: ids, to: wide}
  - blit: {from: fine, to: wide}
  - blit: {from: {image: small, rect: [2, 2, 4, 4]}, to: wide}
  - blit: {from: small.previous, to: wide}
  - mipmaps: small
  - present

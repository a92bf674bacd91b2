# An array is cut only around the layers that are used alone, however many it has.
images:
  many: {size: [4, 4], layers: 2048}
  flat: {size: [4, 4], persistent: true}
passes:
  - clear: {image: many}
  - blit: {from: {image: many, layer: 7}, to: flat}
  - blit: {from: flat, to: {image: many, layer: 8}}
expect: {image: many, color: [0, 0, 0, 0]}

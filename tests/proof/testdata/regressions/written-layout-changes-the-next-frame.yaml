# Only from the second frame on are both layers of level 0 in general, which the blit then works in.
window: {size: [8, 8]}
images:
  kept: {persistent: true, layers: 2, mips: 2}
  swapped: {history: true, layers: 2, mips: 2}
passes:
  - barrier: {image: kept, layer: 0, to: general}
  - blit: {from: {image: kept, mip: 1}, to: kept}
  - barrier: {image: kept, layer: 1, to: general}
  - barrier: {image: swapped, layer: 0, to: general}
  - blit: {from: {image: swapped, mip: 1}, to: swapped}
  - barrier: {image: swapped.previous, layer: 1, to: general}

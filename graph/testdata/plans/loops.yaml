window: {size: [8, 8]}
params: {debug: false}
images:
  kept: {persistent: true}
  scratch: {}
  overlay: {}
passes:
  - clear: {image: overlay}
  - repeat:
      name: smear
      count: 3
      swap: [kept, scratch]
      passes: [{blit: {from: kept, to: scratch}}]
  - blit: {from: kept}
  - blit: {from: overlay, if: debug}
  - present

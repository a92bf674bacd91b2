# layer belongs to the texture, and filter to the sampler that shares its register number.
window: {size: [8, 8]}
images:
  pair: {layers: 2, persistent: true}
passes:
  - draw: {fragment: {file: shaders/sample.hlsl, entry: shade}, bind: {src: {image: pair, layer: 1, filter: nearest}}}
  - present
expect:
  - {color: [0.125, 0.125, 0.125]}

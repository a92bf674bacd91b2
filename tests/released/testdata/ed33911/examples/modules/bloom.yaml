# Writes source to target, with a glow around what is brighter than white.
inputs: [source, target]
params: {strength: 0.7, radius: 0.075}
images:
  bright: {format: rgba16f, scale: 0.25}
  glow: {format: rgba16f, scale: 0.25}
passes:
  - draw: {color: bright, fragment: bright.frag, bind: {source: source}}
  - use: {file: blur.yaml, with: {source: bright, target: glow, radius: radius, scale: 0.25}}
  - draw: {color: target, fragment: glow.frag, bind: {source: source, glow: glow}}

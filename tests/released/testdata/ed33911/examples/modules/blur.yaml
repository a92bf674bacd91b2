# A Gaussian blur of source into target.
inputs: [source, target]
params:
  radius: 0.02   # as a share of the picture's height
  scale: 1       # of the work between, as a share of the window
images:
  streaks: {format: rgba16f, scale: scale}
passes:
  - draw: {name: across, color: streaks, fragment: blur.frag, bind: {source: source}, uniforms: {reach: "vec2(radius / aspect, 0)"}}
  - draw: {name: down, color: target, fragment: blur.frag, bind: {source: streaks}, uniforms: {reach: [0, radius]}}

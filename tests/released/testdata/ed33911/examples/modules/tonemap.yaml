# Fits light of any brightness between 0 and 1. Give it an sRGB target.
inputs: [source, target]
params: {exposure: 1}
passes:
  - draw: {color: target, fragment: tonemap.frag, bind: {source: source}}

name: a
passes:
  - draw: {fragment: "shaders\lit.frag"}

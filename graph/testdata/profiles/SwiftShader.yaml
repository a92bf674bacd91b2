# What SwiftShader offers, and gets wrong.
images:
  z: {format: d16_unorm, layers: 2}
  many: {format: d16_unorm, layers: 2, samples: 4}
passes:
  - draw: {depth: {image: many, layer: 1, resolve: {image: z, layer: 1}}, vertex: "void main() {}\n", vertices: 3}
  - draw: {depth: {image: many, resolve: z}, views: 2, vertex: "void main() {}\n", vertices: 3} # lacks only one layer at a time

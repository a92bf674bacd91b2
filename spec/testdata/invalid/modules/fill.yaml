inputs: target
params: {level: 0}
passes: [{clear: {image: target, mip: level}}]

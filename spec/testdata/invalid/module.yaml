inputs: [target]
passes: [{clear: {image: target}}]

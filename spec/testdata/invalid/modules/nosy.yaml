window: {size: [4, 4]}
passes: [{clear: {image: outside}}]

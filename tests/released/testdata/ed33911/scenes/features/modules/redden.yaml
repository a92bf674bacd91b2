inputs: [target]
images: {red: {follows: target}}
passes:
  - clear: {image: red, color: [1, 0, 0]}
  - copy: {from: red, to: target}

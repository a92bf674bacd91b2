inputs: [target]
params: {amount: 1}
images: {first: {}, second: {}}
passes:
  - repeat: {count: 1, swap: [first, second], passes: [{blit: {from: first, to: second}}]}
  - blit: {from: first, to: target}

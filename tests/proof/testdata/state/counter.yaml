inputs: [shown]
params: {amount: 1}
buffers: {total: {type: uint, count: 1}}
passes:
  - compute: {shader: count.comp, groups: 1, bind: {Total: total}}
  - copy: {from: total, to: shown}

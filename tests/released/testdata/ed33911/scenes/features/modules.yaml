window: {size: [4, 4]}
params: {amount: 3, tint: "#336699", steps: [5, 1, 4, 1, 5, 9]}
buffers:
  total: {type: uint, count: 1}
passes:
  - clear: {buffer: total}
  - use: {file: modules/add.yaml, with: {sum: total}}
  - repeat:
      from: 4
      to: 5
      passes:
        - use: {file: modules/add.yaml, name: "step${i}", with: {sum: total, amount: "steps[i] * amount + frame"}}
  - clear: {color: tint}
  - present
expect:
  - {buffer: total, values: [100 + 15 + 27]}
  - {buffer: total, values: [146], frame: 2}
  - {buffer: add/calls, values: [3], frame: 2}
  - {buffer: step5/calls, values: [1]}
  - {color: "#336699"}

# A module's params and its user's buffers may have the same names, and neither is taken for the other.
buffers:
  seed: {count: 1}
  result: {type: uint64, count: 1}
passes:
  - clear: {buffer: seed}
  - use: {file: modules/stamp.yaml, with: {target: result}}
expect: {buffer: result, values: [5]}

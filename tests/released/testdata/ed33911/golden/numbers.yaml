# A golden buffer of one type.
params: {shift: 0}
buffers:
  from: {type: int16, count: 5, series: {from: shift - 2}}
  numbers: {type: int16, count: 5}
passes: [{copy: {from: from, to: numbers}}]
expect: {buffer: numbers, golden: numbers.bin}

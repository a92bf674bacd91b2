# A bitonic sort of 65,536 keys in 136 dispatches, which two loops write. Try --set bits=10.
# Each dispatch also paints a row of the picture, so it shows the sort from top to bottom.
params:
  bits: 16
  keys: 2 ** bits

buffers:
  list: {type: uint, count: keys}
  sorted: {type: uint, count: keys, series: {from: 0, step: 1}}

images:
  story: {format: rgba8, size: ["min(keys, 512)", bits * (bits + 1) / 2]}

passes:
  - compute: {shader: shaders/sort-shuffle.comp, over: list, bind: {List: list}}
  - repeat:
      as: stage   # each makes sorted runs twice as long
      count: bits
      passes:
        - repeat:
            as: reach
            from: stage
            to: 0
            step: -1
            passes:
              - compute:
                  shader: shaders/sort-step.comp
                  over: list
                  bind: {List: list, story: story}
                  uniforms: {run: 2 ** (stage + 1), apart: 2 ** reach, row: stage * (stage + 1) / 2 + stage - reach}
  - blit: {from: story, filter: nearest}
  - present

expect:
  - {buffer: list, equals: sorted}

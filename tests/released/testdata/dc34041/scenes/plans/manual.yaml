sync: manual
passes:
  - barrier: {from: undefined, to: general, src_stage: color_attachment_output}
  - clear: {color: [1, 0, 0]}
  - barrier: {to: general}
  - clear: {color: [0, 1, 0], once: true}
  - barrier: {}
  - present

# An error of shape hides none of order.
window: {titel: a}
sync: manual
passes:
  - clear: {colour: [1, 0, 0]}
  - present

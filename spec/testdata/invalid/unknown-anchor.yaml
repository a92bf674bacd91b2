name: a
passes:
  - draw: *step

passes:
  - clear:
      if: !a && b

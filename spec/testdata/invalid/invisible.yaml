window: {size: [4, 4], title: a}
images:
  a: {format: rgba8​}
  b:
    scale: 0.5
passes:
  - clear : {}
sync: ｍａｎｕａｌ

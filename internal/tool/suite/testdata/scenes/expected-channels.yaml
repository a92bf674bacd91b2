# Expectations of some channels, and with a tolerance for each.
params: {steps: ["scale(vec3(2))", "translate(vec3(0, 3, 0))"]}
images:
  a: {format: rgba32f, size: [2, 2]}
  b: {format: rgba32f, size: [2, 2]}
passes:
  - clear: {image: a, color: [1, "steps[0][0].x", "steps[1][3].y", 4]}
  - clear: {image: b, color: [9, 2, 3.5, 4]}
expect:
  - {image: a, channels: g, color: [2]}
  - {image: a, channels: ra, color: [1.5, 4], tolerance: [0.5, 0]}
  - {image: a, channels: r, color: "#ff0000"}
  - {image: a, color: [1, 2.25, 5], tolerance: [0, 1/4, 2]}
  - {image: a, channels: ba, min: 3}
  - {image: a, channels: gba, equals: b, tolerance: [0, 0.5, 0]}

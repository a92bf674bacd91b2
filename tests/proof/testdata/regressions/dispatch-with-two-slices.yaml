# Both slices of the dispatch would update each pixel, were it not for the shader's test of z.
window: {size: [8, 8]}
images:
  counts: {format: r32_uint, persistent: true}
buffers:
  args: {type: uint, data: [2, 2, 2, 0, 0]}
passes:
  - compute: {shader: shaders/bump.comp, bind: {dst: counts}, indirect: args}
expect:
  - {image: counts, color: [1]}
  - {image: counts, color: [40], frame: 3}

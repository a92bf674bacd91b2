# A stable fluid: carry the flow along itself, then take out the part that would squeeze it.
# Drag the mouse to stir. Try 4 iterations, and "vkrun plan" to see the loop folded.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}
params:
  detail: 0.3   # cells for each pixel
  iterations: 30
  pointer: mouse / resolution
  stir: mouse_down * mouse_delta / resolution
controls: {iterations: {range: [2, 60], step: 1}}   # the frame is compiled again, and the fluid flows on
input:   # without a window, this stirs it
  - {frame: 1, mouse: [280, 300], press: mouse_left}
  - {frame: 2, mouse: [292, 300]}
  - {frame: 3, mouse: [304, 300]}
  - {frame: 4, mouse: [316, 300]}
  - {frame: 5, release: mouse_left}
images:
  velocity: {format: rg16f, scale: detail, history: true}   # in cells for each frame
  carried: {format: rg16f, scale: detail}
  divergence: {format: r32f, scale: detail}
  pressure: {format: r32f, scale: detail, persistent: true}   # the last frame's is a good first guess
  better: {format: r32f, scale: detail}
  dye: {format: rgba16f, scale: 3 * detail, history: true}
  glowing: {format: rgba16f}

passes:
  - draw: {color: carried, fragment: shaders/fluid-carry.frag, bind: {velocity: velocity.previous}}
  - draw: {color: divergence, fragment: shaders/fluid-divergence.frag, bind: {velocity: carried}}
  - repeat:
      name: solve
      count: iterations
      swap: [pressure, better]   # each round reads what the last one wrote
      passes:
        - draw:
            color: better
            fragment: shaders/fluid-pressure.frag
            bind: {pressure: {image: pressure, filter: nearest}, divergence: {image: divergence, filter: nearest}}
  - draw: {color: velocity, fragment: shaders/fluid-project.frag, bind: {velocity: carried, pressure: {image: pressure, filter: nearest}}}
  - draw: {color: dye, fragment: shaders/fluid-dye.frag, bind: {velocity: velocity, dye: dye.previous}}
  - use: {file: modules/bloom.yaml, with: {source: dye, target: glowing, strength: 0.5}}
  - use: {file: modules/tonemap.yaml, with: {source: glowing, target: swapchain}}
  - present

expect:
  - {image: pressure, pixel: [28, 101], color: 0.74, tolerance: 0.03}    # high in front of a jet,
  - {image: pressure, pixel: [18, 106], color: -0.87, tolerance: 0.03}   # and low behind it
  - {image: dye, pixel: [82, 308], color: [0, 0, 0], tolerance: 0.1}     # clear water ahead,
  - {image: dye, pixel: [82, 308], color: [3.6, 0.63, 0.07], tolerance: 0.3, frame: 5}   # until the dye arrives
  - {image: dye, pixel: [292, 270], color: [0.2, 2, 0.7], tolerance: 0.4, frame: 5}      # the mouse leaves green,
  - {image: velocity, pixel: [94, 90], color: [3, 0], tolerance: 0.3, frame: 5}          # and a flow to the right

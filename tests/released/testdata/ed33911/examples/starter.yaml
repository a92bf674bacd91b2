# Layers of cut paper, lit from where the mouse is.
# Run "vkrun starter.yaml --watch", then change a number here or in a shader, and save.
params:   # each fills the shaders' uniform of the same name
  speed: 0.25
  zoom: 2.2
  layers: 9
  low: [0.09, 0.2, 0.36]
  middle: [0.91, 0.4, 0.32]
  high: [1.0, 0.93, 0.7]

controls:   # sliders in the window. Tab hides them, and F2 prints their values
  zoom: {range: [0.5, 6]}
  layers: {range: [2, 24], step: 1}

images:
  heights: {format: r16_sfloat}   # as large as the window

passes:
  # A draw with no vertex shader covers its whole target. This one makes a landscape,
  - draw:
      name: waves
      color: heights
      fragment: shaders/waves.frag
      uniforms: {phase: time * speed}   # a string is an expression

  # and this one reads it, and draws to the window. vkrun adds the barrier between them.
  - draw:
      name: paper
      color: swapchain
      fragment: shaders/paper.frag
      bind: {heights: heights}
      uniforms: {lamp: mouse / resolution}

  - present

expect:
  - {pixel: [420, 210], color: "#ffedb2", tolerance: 0.01}   # the highest layer
  - {pixel: [140, 440], color: "#17335c", tolerance: 0.01}   # the lowest
  - {pixel: [548, 240], color: "#ad795c", tolerance: 0.08}   # a shadow, on the side away from the mouse

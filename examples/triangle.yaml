# A first pipeline: a vertex shader, a fragment shader, and three vertices that need no buffer.
passes:
  - draw:
      color: {image: swapchain, clear: "#14161c"}
      vertex: shaders/triangle.vert
      fragment: shaders/color.frag
      vertices: 3
  - present

expect:
  - {pixel: [4, 4], color: "#14161c"}

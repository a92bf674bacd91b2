# A first pipeline: a vertex shader, a fragment shader, and three vertices that need no buffer.
passes:
  - draw:
      color: {image: swapchain, clear: "#14161c"}
      vertex: shaders/triangle.vert   # runs once for each vertex, and places it
      fragment: shaders/color.frag    # runs once for each pixel inside, and colours it
      vertices: 3
  - present

expect:
  - {rect: [0, 0, 640, 60], color: "#14161c"}
  - {pixel: [320, 100], color: "#f5c548", tolerance: 0.02}   # near each corner, its colour
  - {pixel: [150, 385], color: "#f5495e", tolerance: 0.02}
  - {pixel: [490, 385], color: "#2aafdb", tolerance: 0.02}

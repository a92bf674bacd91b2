# Vertices from buffers: one hexagon with an index buffer, drawn seven times as instances.
meshes:
  hexagon:
    attributes:   # one value for each vertex; the shader's inputs find them by name
      position: [[0, 0], [0, -1], [-0.866, -0.5], [-0.866, 0.5], [0, 1], [0.866, 0.5], [0.866, -0.5]]
      shade: [1.15, 1.1, 0.95, 0.7, 0.6, 0.7, 0.95]
    indices: [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5], [0, 5, 6], [0, 6, 1]]   # six triangles share the centre

buffers:
  cells:   # x, y, red, green, blue: 20 bytes for each instance
    data:
      - [0, 0, 0.87, 0.84, 0.76]
      - [-0.5, -0.866, 0.96, 0.73, 0.35]
      - [0.5, -0.866, 0.91, 0.44, 0.32]
      - [1, 0, 0.78, 0.3, 0.47]
      - [0.5, 0.866, 0.45, 0.38, 0.8]
      - [-0.5, 0.866, 0.25, 0.53, 0.85]
      - [-1, 0, 0.16, 0.66, 0.6]

passes:
  - draw:
      color: {image: swapchain, clear: "#14161c"}
      mesh: hexagon
      instances: 7
      attributes:   # these two advance once for each instance
        centre: {buffer: cells, stride: 20, per: instance}
        tint: {buffer: cells, stride: 20, offset: 8, per: instance}
      vertex: |
        #version 450
        layout(push_constant) uniform Window { float aspect; };
        layout(location = 0) in vec2 position;
        layout(location = 1) in float shade;
        layout(location = 2) in vec2 centre;
        layout(location = 3) in vec3 tint;
        layout(location = 0) out vec3 color;

        void main() {
            vec2 fit = min(vec2(1 / aspect, aspect), 1);
            gl_Position = vec4((0.56 * centre + 0.3 * position) * fit, 0, 1);
            color = tint * shade;
        }
      fragment: shaders/color.frag
  - present

expect:
  - {pixel: [253, 124], color: "#ffd466", tolerance: 0.02}   # the second instance
  - {pixel: [454, 240], color: "#e45889", tolerance: 0.02}   # the fourth
  - {pixel: [320, 295], color: "#a19b8c", tolerance: 0.02}   # the first, near a vertex with a low shade
  - {pixel: [387, 240], color: "#14161c"}                    # a gap

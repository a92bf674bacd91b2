# Each instance picks a viewport. Each viewport has its own scissor, and the depth range holds for all.
window: {size: [9, 4]}
params: {third: [6, 0, 3, 4]}
images: {z: {format: d32_sfloat}}
x-panes: &panes
  vertex: |
    #extension GL_ARB_shader_viewport_layer_array : require
    layout(location = 0) flat out int pane;
    void main() {
        gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4 - 1, 0, 1);
        gl_ViewportIndex = pane = gl_InstanceIndex;
    }
  fragment: |
    layout(location = 0) flat in int pane;
    layout(location = 0) out vec4 color;
    void main() { color = vec4(pane == 0, pane == 1, pane == 2, 1); }
  vertices: 3
  depth: {image: z, range: [0.25, 1]}
  color: swapchain
passes:
  - draw:
      <<: *panes
      instances: 3
      viewport: [[0, 0, 3, 4], [3, 0, 3, 4], third]
      scissor: [[0, 0, 9, 1], [0, 1, 9, 1], [0, 2, 9, 1]]
  # The same shaders with fewer viewports are another pipeline. One scissor serves both.
  - draw: {<<: *panes, instances: 2, viewport: [third, "vec4(0, 0, 3, 4)"], scissor: [0, 3, 9, 1]}
  - present
expect:
  - {rect: [0, 0, 3, 1], color: [1, 0, 0]}
  - {rect: [3, 1, 3, 1], color: [0, 1, 0]}
  - {rect: [6, 2, 3, 1], color: [0, 0, 1]}
  - {rect: [3, 0, 6, 1], color: [0, 0, 0]}
  - {rect: [6, 3, 3, 1], color: [1, 0, 0]}
  - {rect: [0, 3, 3, 1], color: [0, 1, 0]}
  - {rect: [3, 3, 3, 1], color: [0, 0, 0]}
  - {image: z, pixel: [7, 2], depth: 0.25}

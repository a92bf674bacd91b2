# An output may start at any component, and a draw may have no target at all.
window: {size: [4, 4]}
buffers:
  fragments: {type: uint, count: 1}
passes:
  - draw:
      color: {image: swapchain, clear: [0.2, 0.4, 0.6]}
      fragment: |
        layout(location = 0, component = 2) out vec2 ba;
        void main() { ba = vec2(1); }
  - draw:
      color: []
      bind: {Count: fragments}
      fragment: |
        layout(binding = 0) buffer Count { uint count; };
        void main() { atomicAdd(count, 1); }
  - present
expect:
  - {color: [0.2, 0.4, 1]}
  - {buffer: fragments, values: [16]}

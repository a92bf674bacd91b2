# Each statistic goes to its own place, whatever Vulkan's order. The barriers around a count are derived under manual sync too.
sync: manual
images: {eyes: {size: [4, 4], layers: 2}}
buffers:
  counts: {type: uint, count: 3}
  vertices: {type: uint64, count: 1}
  ran: {type: uint, count: 1}
  copied: {type: uint, count: 3}
passes:
  - barrier: {image: eyes}
  - draw:
      color: eyes
      views: 2
      scissor: [0, 0, 4, 1]
      fragment: |
        layout(location = 0) out vec4 color;
        void main() { color = vec4(1); }
      queries:
        input_assembly_primitives: counts
        input_assembly_vertices: vertices
        samples_passed: {buffer: counts, offset: 8}
  - barrier: {buffer: copied}
  - copy: {from: counts, to: copied}
  - barrier: {buffer: counts}
  - compute:
      groups: [3, 2]
      shader: |
        layout(local_size_x = 5) in;
        void main() {}
      queries: {compute_shader_invocations: ran}
expect:
  - {buffer: copied, values: [2, 0, 8]}
  - {buffer: vertices, values: [6]}
  - {buffer: ran, values: [30], frame: 1}

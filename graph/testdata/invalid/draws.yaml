x-flat: &flat {fragment: ../shaders/tint.frag, uniforms: {tint: [1, 1, 1, 1]}}
images:
  half: {format: r8g8b8a8_unorm, scale: 0.5, persistent: true}
  ids: {format: r32_uint}
  depth: {format: d32_sfloat}
  fine: {format: r16g16b16a16_sfloat, samples: 4}
  other: {format: swapchain}
meshes:
  box: {shape: cube}
  flat: {attributes: {corner: [[0, 0]]}}
passes:
  - draw: {<<: *flat, color: half, depth: depth}
  - draw: {<<: *flat, color: ids}
  - draw: {<<: *flat, color: {image: fine, resolve: swapchain}}
  - draw: {<<: *flat, color: [swapchain, other]}
  - draw: {<<: *flat, depth: depth, stencil: {reference: 1}}
  - draw: {<<: *flat, mesh: box}
  - draw: {<<: *flat, vertex: ../shaders/mesh.vert}
  - draw: {<<: *flat, vertex: ../shaders/mesh.vert, mesh: flat}
  - draw: {<<: *flat, vertex: ../shaders/mesh.vert, mesh: box, topology: point_list, vertices: 99}
  - draw: {vertex: ../shaders/mesh.vert, mesh: box, fragment: ../shaders/sample.frag, bind: {source: half}}
  - draw: {color: half, fragment: ../shaders/sample.frag, bind: {source: half}}
  - draw: {fragment: ../shaders/sample.frag, bind: {sorce: half}}
  - draw: {fragment: ../shaders/sample.frag, bind: {source: fine}}
  - draw: {fragment: ../shaders/absent.frag}
  - present

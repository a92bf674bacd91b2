# Meshlets with culling. A task shader tests each meshlet of each knot against the view and by its cone of normals,
# and starts a mesh shader for those that are left. The inset shows from above what that leaves.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}
camera: {eye: [1.5, 1.25, 2.1], target: [0, -0.1, 0]}

params:   # try --set cull=false
  cull: true
  side: 9   # knots along each edge of the field
  overview: perspective(radians(40), 1, 1, 40) * look_at(vec3(-1.6, 14, -2), vec3(-1.6, 0, -2), vec3(-1, 0, -1.4))
  inset: floor(0.36 * min(resolution.x, resolution.y)) + 1

images:
  depth: {format: [d32_sfloat, d16_unorm]}

meshes:
  knot: {file: assets/knot.obj, fit: true}   # any model will do

buffers:
  triangles: {type: uint, count: 1}

x-knots: &knots
  color: swapchain
  depth: {image: depth, clear: 1}
  task_shader: shaders/meshlets.task
  mesh_shader: shaders/meshlets.mesh
  fragment: shaders/meshlets.frag
  groups: [ceil(count(knot.meshlets) / 32), side, side]
  bind:
    Meshlets: knot.meshlets
    Vertices: knot.meshlet_vertices
    Triangles: knot.meshlet_triangles
    Positions: knot.position
    Normals: knot.normal

passes:
  - draw:
      <<: *knots
      name: knots
      color: {image: swapchain, clear: "#10141f"}
      uniforms: {sight: projection * view, camera: projection * view, haze: 0.03}
      queries: {mesh_primitives_generated: triangles}
  - draw:
      name: backdrop
      viewport: &corner [resolution.x - inset, 0, inset, inset]
      fragment: |
        layout(location = 0) out vec4 color;
        void main() { color = vec4(0.018, 0.023, 0.04, 1); }
  - draw:
      <<: *knots
      name: from above
      viewport: *corner
      uniforms: {sight: projection * view, camera: overview, haze: 0}
  - present

expect:
  - {buffer: triangles, min: 105000, max: 114000}   # of 311,040
  - {pixel: [480, 160], color: "#242a38", tolerance: 0.02}   # from above, nothing is left beside the camera

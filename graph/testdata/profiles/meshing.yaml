# Mesh shaders, on a device that has only the least of their limits, and neither queries nor predicates.
x-shaders:
  small: &small "#extension GL_EXT_mesh_shader : require\nlayout(points, max_vertices = 1, max_primitives = 1) out;\nvoid main() { SetMeshOutputsEXT(1, 1); gl_MeshVerticesEXT[0].gl_PointSize = 1; }"
  wide: &wide "#extension GL_EXT_mesh_shader : require\nlayout(triangles, max_vertices = 225, max_primitives = 1) out; layout(location = 0) out vec4 v[][9];\nvoid main() {}" # lacks maxMeshOutputMemorySize 32768, and 36864
  task: &task "#extension GL_EXT_mesh_shader : require\nvoid main() { EmitMeshTasksEXT(1, 1, 1); }"
  eager: &eager "#extension GL_EXT_mesh_shader : require\nvoid main() { EmitMeshTasksEXT(65536, 1, 1); }" # lacks maxMeshWorkGroupCount
images:
  stack: {layers: 2}
buffers:
  seen: {type: uint, count: 1}
  commands: {type: uint, data: [1, 1, 1, 1, 70000, 1]}
passes:
  - draw: {color: [], mesh_shader: *small, groups: [65535, 64]}
  - draw: {color: [], mesh_shader: *small, groups: 65536} # lacks maxMeshWorkGroupCount
  - draw: {color: [], mesh_shader: *small, groups: [4096, 4096]} # lacks maxMeshWorkGroupTotalCount
  - draw: {color: [], mesh_shader: *small, task_shader: *task, groups: [1, 1, 65536]} # lacks maxTaskWorkGroupCount
  - draw: {color: [], mesh_shader: *small, task_shader: *eager, groups: 1}
  - draw: {color: [], mesh_shader: *small, indirect: commands}
  - draw: {color: [], mesh_shader: *small, indirect: {buffer: commands, offset: 12}} # lacks maxMeshWorkGroupCount
  - draw: {color: [], mesh_shader: *wide, groups: 1}
  - draw: {color: {image: stack, write_mask: none}, mesh_shader: *small, groups: 1, views: 2} # lacks multiviewMeshShader
  - draw: {color: [], mesh_shader: *small, groups: 1, queries: {samples_passed: seen}} # lacks occlusionQueryPrecise
  - draw: {color: [], mesh_shader: *small, groups: 1, queries: {fragment_shader_invocations: seen}} # lacks pipelineStatisticsQuery
  - draw: {color: [], mesh_shader: *small, groups: 1, queries: {mesh_primitives_generated: seen}} # lacks meshShaderQueries
  - draw: {color: [], mesh_shader: *small, groups: 1, predicate: seen} # lacks conditionalRendering
  - draw: {color: [], mesh_shader: *small, groups: 1, scissor: [[0, 0, 1, 1], [1, 1, 1, 1]]} # lacks multiViewport

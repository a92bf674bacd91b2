sync: manual
buffers: {a: {count: 2}, b: {count: 2}, c: {count: 2}, d: {count: 2}, e: {count: 2}}
meshes:
  wall: {shape: plane}
  sheet: {shape: plane}
acceleration_structures:
  unbuilt: {instances: {mesh: wall}}
  moving: {instances: {mesh: wall, transform: "scale(vec3(1 + time))"}}
  deformed: {instances: {mesh: sheet}}
  racing: {instances: {mesh: wall}}
  weak: {instances: {mesh: wall}}
x-query: &query
  groups: 1
  shader: |
    #extension GL_EXT_ray_query : require
    layout(binding = 0) uniform accelerationStructureEXT world;
    layout(binding = 1) writeonly buffer Found { bool found; };
    void main() {
        rayQueryEXT query;
        rayQueryInitializeEXT(query, world, 0, 255, vec3(0), 0, vec3(1), 1);
        found = rayQueryProceedEXT(query);
    }
passes:
  - barrier: {buffer: a}
  - barrier: {buffer: b}
  - barrier: {buffer: c}
  - barrier: {buffer: d}
  - barrier: {buffer: e}
  - compute: {<<: *query, bind: {world: unbuilt, Found: a}}

  - build: {acceleration_structure: moving, once: true}
  - barrier: {acceleration_structure: moving}
  - compute: {<<: *query, bind: {world: moving, Found: b}}

  - build: {acceleration_structure: deformed, once: true}
  - barrier: {buffer: sheet.position}
  - clear: {buffer: sheet.position}
  - compute: {<<: *query, bind: {world: deformed, Found: c}}

  - build: {acceleration_structure: racing, once: true}
  - compute: {<<: *query, bind: {world: racing, Found: d}}

  - build: {acceleration_structure: weak, once: true}
  - barrier: {acceleration_structure: weak, dst_stage: compute_shader, dst_access: shader_read}
  - compute: {<<: *query, bind: {world: weak, Found: e}}

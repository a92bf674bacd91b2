meshes:
  wall: {attributes: {position: [[0, 0, 0], [0, 1, 0], [1, 0, 0]]}}
  cell: {boxes: [[0, 0, 0, 1, 1, 1]]}
acceleration_structures:
  walls: {instances: [{mesh: wall}]}
  veils: {instances: [{mesh: wall, opaque: false}]}
  cells: {instances: [{mesh: cell}]}
  third: {instances: [{mesh: wall, hit_group: 2}, {mesh: wall, hit_group: 9, mask: 0}]}
buffers: {short: {count: 2}}
x-raygen: &raygen |
  #extension GL_EXT_ray_tracing : require
  layout(binding = 0) uniform accelerationStructureEXT world;
  layout(constant_id = 0) const uint miss = 0;
  layout(constant_id = 1) const uint offset = 0;
  layout(location = 0) rayPayloadEXT vec3 color;
  void main() { traceRayEXT(world, 0, 255, offset, 0, miss, vec3(0), 0, vec3(1), 1, 0); }
x-color: &color |
  #extension GL_EXT_ray_tracing : require
  layout(location = 0) rayPayloadInEXT vec3 color;
  void main() { color = vec3(1); }
x-shade: &shade |
  #extension GL_EXT_ray_tracing : require
  layout(location = 0) rayPayloadInEXT float shade;
  void main() { shade = 1; }
x-normal: &normal |
  #extension GL_EXT_ray_tracing : require
  layout(location = 0) rayPayloadInEXT vec3 color;
  hitAttributeEXT vec4 normal;
  void main() { color = normal.xyz; }
x-ball: &ball |
  #extension GL_EXT_ray_tracing : require
  hitAttributeEXT vec3 point;
  void main() { point = vec3(1); reportIntersectionEXT(1, 0); }
x-mirror: &mirror |
  #extension GL_EXT_ray_tracing : require
  layout(binding = 0) uniform accelerationStructureEXT world;
  layout(location = 0) rayPayloadInEXT vec3 color;
  void main() { traceRayEXT(world, 0, 255, 0, 0, 0, vec3(0), 0, vec3(1), 1, 0); }
x-tinted: &tinted |
  #extension GL_EXT_ray_tracing : require
  layout(location = 0) rayPayloadInEXT vec3 color;
  layout(shaderRecordEXT) buffer Record { vec3 tint; };
  void main() { color = tint; }
x-caller: &caller |
  #extension GL_EXT_ray_tracing : require
  layout(binding = 0) buffer Numbers { uint numbers[]; };
  layout(location = 0) callableDataEXT uint number;
  void main() { executeCallableEXT(INDEX, 0); numbers[gl_LaunchIDEXT.x] = number; }
x-called: &called |
  #extension GL_EXT_ray_tracing : require
  layout(location = 0) callableDataInEXT int number;
  void main() { number = 1; }
x-usual: &usual {size: 1, raygen: *raygen, bind: {world: walls}, miss: *color, hit_groups: {closest_hit: *color}}
passes:
  - trace: {raygen: *raygen, bind: {world: walls}, miss: *color, hit_groups: {}}
  - trace: {<<: *usual, constants: {miss: 1}}
  - trace: {<<: *usual, miss: []}
  - trace: {<<: *usual, constants: {offset: 17}}
  - trace: {<<: *usual, bind: {world: third}}
  - trace: {<<: *usual, bind: {world: cells}}
  - trace: {<<: *usual, hit_groups: {intersection: *ball}}
  - trace: {<<: *usual, miss: *shade}
  - trace: {<<: *usual, hit_groups: {closest_hit: *shade}}
  - trace: {<<: *usual, hit_groups: {any_hit: *shade}, bind: {world: veils}}
  - trace: {<<: *usual, hit_groups: {closest_hit: *normal}}
  - trace: {<<: *usual, hit_groups: {closest_hit: *normal, intersection: *ball}, bind: {world: cells}}
  - trace: {<<: *usual, hit_groups: {closest_hit: *mirror}, recursion: 1}
  - trace: {<<: *usual, hit_groups: {closest_hit: *tinted}}
  - trace: {<<: *usual, hit_groups: {closest_hit: *tinted, record: {tnit: [1, 1, 1]}}}
  - trace: {<<: *usual, hit_groups: {closest_hit: *color, record: {tint: 1}}}
  - trace: {size: 3, raygen: *caller, callable: *called, bind: {Numbers: short}, defines: {INDEX: 1}}
  - trace: {size: 1, raygen: *caller, callable: *called, bind: {Numbers: short}, defines: {INDEX: "numbers[0]"}}
  - clear: {color: [0, 0, 0]}
  - present

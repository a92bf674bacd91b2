# The panes are squares along x: red, masked, bumped and glass. Behind them is a floor, and far to the right a mirrored copy.
meshes:
  panes: {file: ../models/panes.gltf}
  floor:
    attributes:
      position: [[0, 0], [8, 0], [0, 8]]
      color: [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
  cell: {boxes: [[0, 0, 1, 4, 1, 2]]}
acceleration_structures:
  world:
    instances:
      - {mesh: cell}
      - {mesh: panes}
      - {mesh: floor, transform: "translate(vec3(0, 0, -2))", mask: 1}
      - {mesh: panes, transform: "translate(vec3(20, 0, 0)) * scale(vec3(-2, 1, 1))"}
  bare: {instances: [{mesh: panes}]}
buffers:
  rays: {data: [0.25, 1.25, 1.75, 2.5, 3.25, 15, 30]}
  found: {elements: 7}
  plain: {elements: 7}
  beyond: {count: 1}
passes:
  - compute:
      over: rays
      bind: {hit_world: world, Rays: rays, Found: found}
      shader: |
        #include <vkrun/query.glsl>
        struct Result { vec3 position, normal; vec4 color; vec2 uv; float distance, rough, glow, light, upper_light; uint instance, material; };
        layout(binding = 0) readonly buffer Rays { float xs[]; };
        layout(binding = 1) writeonly buffer Found { Result results[]; };
        void main() {
            uint i = gl_GlobalInvocationID.x;
            vec3 origin = vec3(xs[i], 0.5, 5), down = vec3(0, 0, -1);
            Hit hit;
            if (!closest_hit(origin, down, 100, hit)) { results[i].distance = -1; return; }
            results[i] = Result(hit.position, hit.normal, hit.base_color, hit.uv, hit.distance, hit.roughness, hit.emissive.g,
                transmittance(origin, down, 6), transmittance(origin, down, 100, 2), hit.instance, hit.material);
        }
  - compute:   # a query that confirms no candidate hits the opaque materials alone, and their triangles keep their numbers
      over: rays
      bind: {bare: bare, Rays: rays, Found: plain}
      shader: |
        #extension GL_EXT_ray_query : require
        layout(binding = 0) readonly buffer Rays { float xs[]; };
        layout(binding = 1) writeonly buffer Found { int triangles[]; };
        layout(binding = 2) uniform accelerationStructureEXT bare;
        void main() {
            uint i = gl_GlobalInvocationID.x;
            rayQueryEXT query;
            rayQueryInitializeEXT(query, bare, 0, 255, vec3(xs[i], 0.625, 5), 0, vec3(0, 0, -1), 100);
            while (rayQueryProceedEXT(query)) {}
            triangles[i] = rayQueryGetIntersectionTypeEXT(query, true) == 0 ? -1 : rayQueryGetIntersectionPrimitiveIndexEXT(query, true);
        }
  - compute:   # numbers past the end stand for the last instance and its last triangle, which is glass
      groups: 1
      bind: {hit_world: world, Found: beyond}
      shader: |
        #include <vkrun/query.glsl>
        layout(binding = 1) writeonly buffer Found { float coverage; };
        void main() { coverage = hit_coverage(99, 1 << 30, vec2(0)); }
expect:
  - {buffer: beyond, values: [0.25]}
  - {buffer: plain, values: [0, -1, -1, 5, -1, -1, -1]}
  - buffer: found
    tolerance: 0.01
    elements:
      - {position: [0.25, 0.5, 0], normal: [0, 0, 1], color: [1, 0, 0, 1], uv: [0.25, 0.5], distance: 5, rough: 0.25, light: 0, instance: 1}
      - {color: [0, 0, 1, 1], distance: 5, light: 0, material: 1}
      - {position: [1.75, 0.5, -2], normal: [0, 0, 1], color: [0.21875, 0.0625, 0, 1], distance: 7, light: 1, upper_light: 1, instance: 2}
      - {normal: [0.6, 0, 0.8], glow: 0.5, material: 2}
      - {distance: 7, light: 0.75, upper_light: 0.75}
      - {position: [15, 0.5, 0], normal: [-0.6, 0, 0.8], instance: 3}
      - {distance: -1}

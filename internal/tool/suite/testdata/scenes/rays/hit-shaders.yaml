# Rays at the red pane, at the clear half of the masked one, and at its blue half.
meshes:
  panes: {file: ../models/panes.gltf}
acceleration_structures:
  world: {instances: [{mesh: panes, transform: "translate(vec3(0, 0, 1))"}]}
buffers: {found: {count: 12}}
passes:
  - trace:
      size: [3]
      bind: {world: world, Found: found}
      raygen: |
        #extension GL_EXT_ray_tracing : require
        layout(binding = 0) uniform accelerationStructureEXT world;
        layout(binding = 1) writeonly buffer Found { vec4 found[]; };
        layout(location = 0) rayPayloadEXT vec4 seen;
        void main() {
            float x = vec3(0.25, 1.75, 1.25)[gl_LaunchIDEXT.x];
            traceRayEXT(world, 0, 255, 0, 1, 0, vec3(x, 0.5, 5), 0, vec3(0, 0, -1), 100, 0);
            found[gl_LaunchIDEXT.x] = seen;
        }
      miss: |
        #extension GL_EXT_ray_tracing : require
        layout(location = 0) rayPayloadInEXT vec4 seen;
        void main() { seen = vec4(-1); }
      hit_groups:
        - closest_hit: |
            #extension GL_EXT_ray_tracing : require
            #include <vkrun/hit.glsl>
            layout(location = 0) rayPayloadInEXT vec4 seen;
            hitAttributeEXT vec2 barycentrics;
            void main() {
                Hit hit = hit_here(barycentrics);
                seen = vec4(hit.base_color.rgb, hit.position.z);
            }
          any_hit: |
            #extension GL_EXT_ray_tracing : require
            #include <vkrun/hit.glsl>
            hitAttributeEXT vec2 barycentrics;
            void main() { if (hit_coverage_here(barycentrics) < 0.5) ignoreIntersectionEXT; }
expect: {buffer: found, values: [1, 0, 0, 1, -1, -1, -1, -1, 0, 0, 1, 1], tolerance: 0.001}

# A dispatch asks for two rays. Each hits the floor, which casts a shadow ray with another payload and the second miss shader.
# A ball, which is a box with an intersection shader, shades only the first.
meshes:
  floor: {attributes: {position: [[-9, -9, 4], [-9, 30, 4], [30, -9, 4]]}}
  ball: {boxes: [[-1, 1, 3, 1, 2, 3.9]]}
acceleration_structures:
  world: {instances: [{mesh: floor}, {mesh: ball, hit_group: 1}]}
buffers:
  launch: {type: uint, count: 4}
  found: {data: [0, 0, -1]}
passes:
  - compute:
      groups: 1
      bind: {Launch: launch}
      shader: |
        layout(binding = 0) writeonly buffer Launch { uint launch[4]; };
        void main() { launch = uint[](99, 2, 1, 1); }
  - trace:
      indirect: {buffer: launch, offset: 4}
      recursion: 2
      bind: {world: world, Found: found}
      uniforms: {spacing: 5}
      constants: {lit: 8}
      defines: {SHADED: 3}
      raygen: |
        #extension GL_EXT_ray_tracing : require
        layout(binding = 0) uniform accelerationStructureEXT world;
        layout(binding = 1) writeonly buffer Found { float found[]; };
        layout(push_constant) uniform Push { float spacing; };
        layout(location = 0) rayPayloadEXT float result;
        void main() {
            traceRayEXT(world, 0, 255, 0, 0, 0, vec3(spacing * gl_LaunchIDEXT.x, 0, 0), 0, vec3(0, 0, 1), 10, 0);
            found[gl_LaunchIDEXT.x] = result;
        }
      miss:
        - |
          #extension GL_EXT_ray_tracing : require
          layout(location = 0) rayPayloadInEXT float result;
          void main() { result = -5; }
        - |
          #extension GL_EXT_ray_tracing : require
          layout(location = 0) rayPayloadInEXT bool blocked;
          void main() { blocked = false; }
      hit_groups:
        - closest_hit: |
            #extension GL_EXT_ray_tracing : require
            layout(binding = 0) uniform accelerationStructureEXT world;
            layout(constant_id = 0) const float lit = 1;
            layout(location = 0) rayPayloadInEXT float result;
            layout(location = 1) rayPayloadEXT bool blocked;
            void main() {
                uint flags = gl_RayFlagsSkipClosestHitShaderEXT | gl_RayFlagsTerminateOnFirstHitEXT;
                blocked = true;
                traceRayEXT(world, flags, 255, 0, 0, 1, gl_WorldRayOriginEXT + vec3(0, 0, 3.5), 0, vec3(0, 1, 0), 10, 1);
                result = blocked ? SHADED : lit;
            }
        - intersection: |
            #extension GL_EXT_ray_tracing : require
            void main() { reportIntersectionEXT(1.5, 0); }
expect: {buffer: found, values: [3, 8, -1]}

# Each group has a record of its own size. The walls are at 2 and 5, and the third ray misses.
# In frame 3 the first wall gives 2 * 3, the second 5 * 100 + 7, and the sky 3 + 0.5.
meshes:
  wall: {attributes: {position: [[0, 0, 0], [0, 1, 0], [1, 0, 0]]}}
acceleration_structures:
  world:
    instances:
      - {mesh: wall, transform: "translate(vec3(0, 0, 2))"}
      - {mesh: wall, transform: "translate(vec3(2, 0, 5))", hit_group: 1}
buffers:
  found: {count: 4}
  extras: {data: [6, 7]}
passes:
  - trace:
      size: 3
      bind: {world: world, Found: found}
      raygen:
        record: {spacing: 2}
        source: |
          #extension GL_EXT_ray_tracing : require
          layout(binding = 0) uniform accelerationStructureEXT world;
          layout(binding = 1) writeonly buffer Found { float found[]; };
          layout(shaderRecordEXT) buffer Record { float spacing; };
          layout(location = 0) rayPayloadEXT float result;
          layout(location = 1) callableDataEXT vec2 pair;
          void main() {
              uint i = gl_LaunchIDEXT.x;
              traceRayEXT(world, 0, 255, 0, 0, 0, vec3(0.2 + spacing * i, 0.2, 0), 0, vec3(0, 0, 1), 10, 0);
              found[i] = result;
              pair = vec2(1, 2);
              executeCallableEXT(1, 1);
              if (i == 0) found[3] = pair.x;
          }
      miss:
        record: {sky: frame + 0.5}
        source: |
          #extension GL_EXT_ray_tracing : require
          layout(shaderRecordEXT) buffer Record { float sky; };
          layout(location = 0) rayPayloadInEXT float result;
          void main() { result = sky; }
      hit_groups:
        - record: {factor: frame}
          closest_hit: |
            #extension GL_EXT_ray_tracing : require
            layout(shaderRecordEXT) buffer Record { float factor; };
            layout(location = 0) rayPayloadInEXT float result;
            void main() { result = gl_HitTEXT * factor; }
        - record: {scale: "scale(vec3(1, 1, 100))", extras: extras}
          closest_hit: |
            #extension GL_EXT_ray_tracing : require
            #extension GL_EXT_buffer_reference : require
            layout(buffer_reference) readonly buffer Extras { float values[]; };
            layout(shaderRecordEXT) buffer Record { mat4 scale; Extras extras; };
            layout(location = 0) rayPayloadInEXT float result;
            void main() { result = gl_HitTEXT * scale[2][2] + extras.values[1]; }
      callable:
        - record: {weights: [1, 1]}
          source: &weigh |
            #extension GL_EXT_ray_tracing : require
            layout(shaderRecordEXT) buffer Record { vec2 weights; };
            layout(location = 0) callableDataInEXT vec2 pair;
            void main() { pair.x = dot(pair, weights); }
        - {record: {weights: [10, 1000]}, source: *weigh}
expect: {frame: 3, buffer: found, values: [6, 507, 3.5, 2010]}

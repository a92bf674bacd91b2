# The include serves a world with no instance, and one with boxes alone. It finds no surface in either.
meshes:
  cell: {boxes: [[-1, -1, 1, 1, 1, 2]]}
acceleration_structures:
  nothing: {instances: []}
  cells: {instances: [{mesh: cell}]}
buffers:
  misses: {type: uint, count: 1}
passes:
  - compute: &cast
      groups: 1
      bind: {hit_world: nothing, Misses: misses}
      shader: |
        #include <vkrun/query.glsl>
        layout(binding = 0) buffer Misses { uint misses; };
        void main() {
            Hit hit;
            if (!closest_hit(vec3(0), vec3(0, 0, 1), 10, hit)) misses++;
        }
  - compute: {<<: *cast, bind: {hit_world: cells, Misses: misses}}
expect: {buffer: misses, values: [2]}

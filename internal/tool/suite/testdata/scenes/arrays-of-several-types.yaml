# One list behind arrays of five types, and another behind two types of sampler.
images:
  plain: {size: [1, 1], format: r32_sfloat}
  whole: {size: [1, 1], format: r32_uint}
  box: {type: cube, size: [1, 1], format: r32_sfloat}
  stack: {size: [1, 1], layers: 2, format: r32_sfloat}
  depth: {size: [1, 1], format: d32_sfloat}
buffers: {seen: {count: 7}}
passes:
  - clear: {image: plain, color: [1]}
  - clear: {image: whole, color: [2]}
  - clear: {image: box, color: [3]}
  - clear: {image: box, layer: 4, color: [4]}
  - clear: {image: stack, color: [5]}
  - clear: {image: depth, depth: 0.5}
  - compute:
      groups: [1]
      uniforms: {first: 0}
      bind:
        Seen: seen
        floats: [plain, whole, box, {image: box, layer: 4}, stack, {image: depth, compare: less}]
        depths: depth
        samplers: [{filter: nearest}, {compare: greater}]
      shader: |
        #extension GL_EXT_nonuniform_qualifier : require
        layout(binding = 0) uniform sampler2D floats[];
        layout(binding = 0) uniform usampler2D uints[];
        layout(binding = 0) uniform samplerCube cubes[];
        layout(binding = 0) uniform sampler2DArray arrays[];
        layout(binding = 0) uniform sampler2DShadow shadows[];
        layout(binding = 1) uniform texture2D depths;
        layout(binding = 2) uniform sampler samplers[];
        layout(binding = 2) uniform samplerShadow comparers[];
        layout(binding = 3) writeonly buffer Seen { float seen[]; };
        layout(push_constant) uniform Index { int first; };
        void main() {
          seen[0] = textureLod(floats[first], vec2(0), 0).r;
          seen[1] = textureLod(uints[first + 1], vec2(0), 0).r;
          seen[2] = textureLod(cubes[first + 2], vec3(1, 0, 0), 0).r;
          seen[3] = textureLod(floats[first + 3], vec2(0), 0).r;
          seen[4] = textureLod(arrays[first + 4], vec3(0, 0, 1), 0).r;
          seen[5] = textureLod(shadows[first + 5], vec3(0, 0, 0.25), 0);
          seen[6] = textureLod(sampler2D(depths, samplers[first]), vec2(0), 0).r
            + textureLod(sampler2DShadow(depths, comparers[first + 1]), vec3(0, 0, 0.75), 0);
        }
expect: {buffer: seen, values: [1, 2, 3, 4, 5, 1, 1.5]}

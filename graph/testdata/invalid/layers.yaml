images:
  oblong: {type: cube, size: [4, 2]}
  pair: {type: cube, size: [4, 4], layers: 2}
  unsized: {type: 3d}
  line: {size: 8}
  volumes: {size: [2, 2, 2], layers: 2, samples: 4}
  deep: {size: [2, 2, 2], format: d32_sfloat, persistent: true}
  sky: {type: cube, size: [4, 4], persistent: true}
  fog: {size: [4, 4, 4], persistent: true}
  stack: {size: [4, 4], layers: 3}
  ramp: {type: 1d, size: [4], persistent: true}
  flat: {size: [4, 4], persistent: true}
  some: {size: [4, 4], layers: 3}
passes:
  - clear: {image: sky, layer: 6}
  - barrier: {image: fog, layer: 1}
  - copy: {from: sky, to: stack}
  - copy: {from: ramp, to: flat}
  - blit: {from: fog, to: {image: sky, layer: 1}}
  - draw: {color: sky, depth: {image: stack}, fragment: &white "layout(location = 0) out vec4 c;\nvoid main() { c = vec4(1); }"}
  - draw: {views: 2, fragment: *white}
  - compute:
      groups: [1]
      bind: {a: sky, b: flat, c: {image: fog, layer: 1}, d: {image: sky, layer: 3}}
      shader: |
        layout(binding = 0, rgba8) uniform image2D a;
        layout(binding = 1) uniform samplerCube b;
        layout(binding = 2) uniform sampler3D c;
        layout(binding = 3) uniform samplerCube d;
        void main() { imageStore(a, ivec2(0), textureLod(b, vec3(1), 0) + textureLod(c, vec3(1), 0) + textureLod(d, vec3(1), 0)); }
  - clear: {image: some, layer: 0}
  - present
expect:
  - {image: some, color: [0, 0, 0]}

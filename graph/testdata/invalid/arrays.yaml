x-types: &types |
  #extension GL_EXT_nonuniform_qualifier : require
  layout(binding = 0) uniform sampler2D flats[];
  layout(binding = 0) uniform samplerCube cubes[];
  layout(constant_id = 0) const int cube = 1;
  void main() { textureSize(flats[0], 0); textureSize(cubes[cube], 0); }
images:
  a: {size: [2, 2], persistent: true}
  box: {type: cube, size: [2, 2], persistent: true}
  unwritten: {size: [2, 2]}
  other: {size: [2, 2]}
passes:
  - compute: {groups: 1, bind: {some: [a, a]}, shader: "layout(binding = 0) uniform sampler2D some[];\nvoid main() { textureSize(some[2], 0); }"}
  - compute: {groups: 1, bind: {two: [a, a, a]}, shader: "layout(binding = 0) uniform sampler2D two[2];\nvoid main() { textureSize(two[1], 0); }"}
  - compute: {groups: 1, bind: {flats: [box, a]}, shader: *types}
  - compute: {groups: 1, bind: {flats: [a, box], cubes: [a, box, box]}, shader: *types}
  - compute: {groups: 1, bind: {flats: [a, box]}, constants: {cube: 0}, shader: *types}
  - compute:
      groups: 1
      bind: {images: [unwritten, other]}
      shader: |
        layout(binding = 0, rgba8) uniform image2D images[];
        void main() { imageStore(images[1], ivec2(0), imageLoad(images[0], ivec2(0))); }

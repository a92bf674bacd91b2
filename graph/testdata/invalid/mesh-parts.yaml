x-shaders:
  - &vertex |
    layout(location = 0) in vec3 position;
    void main() { gl_Position = vec4(position, 1); gl_PointSize = 1; }
  - &numbers |
    layout(binding = 0) buffer Numbers { float numbers[]; };
    void main() { numbers[0] += 1; }
  - &textures |
    layout(binding = 0) uniform sampler2D textures[4];
    layout(binding = 1) buffer Numbers { float numbers[]; };
    void main() { numbers[0] = textureLod(textures[0], vec2(0), 0).r; }
  - &plain |
    layout(push_constant) uniform Material { vec4 base_color; };
    layout(location = 0) out vec4 color;
    void main() { color = base_color; }
meshes:
  box: {shape: cube}
  ball: {shape: sphere, divisions: 4}
  floor: {shape: plane, node: top}
  huge: {shape: plane, divisions: [2000, 2000]}
  leaf: {attributes: {position: [[0, 0], [1, 0], [0, 1]]}}
  stripes: {file: &stripes ../../../internal/tool/suite/testdata/scenes/models/stripes.gltf}
  lost: {file: *stripes, node: tilled}
  rails: {file: *stripes, node: rails}
  dots: {file: *stripes, node: dots}
  returns: {file: ../../../internal/tool/suite/testdata/scenes/models/returns.obj, node: 0}
  card: {shape: plane}
buffers:
  out: {count: 4}
  order: {type: uint, data: [0, 1, 2]}
passes:
  - clear: {color: [0, 0, 0]}
  - compute: {groups: 1, shader: *numbers, bind: {Numbers: box.positon}}
  - compute: {groups: 1, shader: *numbers, bind: {Numbers: box}}
  - compute: {groups: 1, shader: *numbers, bind: {Numbers: leaf.indices}}
  - compute: {groups: 1, shader: *numbers, bind: {Numbers: box.textures}}
  - compute: {groups: 1, shader: *numbers, bind: {Numbers: lost.position}}
  - compute:
      over: box.normal
      bind: {Normals: box.normal}
      shader: |
        layout(binding = 0) buffer Normals { vec3 normals[]; };
        void main() { normals[0] *= 2; }
  - draw:
      mesh: box
      fragment: *plain
      bind: {Numbers: box.position}
      vertex: |
        layout(location = 0) in vec3 position;
        layout(binding = 0) buffer Numbers { float numbers[]; };
        void main() { gl_Position = vec4(position, 1); numbers[0] = 1; }
  - compute:
      groups: 1
      bind: {Materials: box.materials}
      shader: |
        struct Material { vec4 base_colour; vec2 emissive; int roughness; float normal_texture; };
        layout(binding = 0) buffer Materials { Material materials[]; };
        void main() { materials[0].roughness++; }
  - compute:
      groups: 1
      bind: {Few: stripes.materials}
      shader: |
        layout(binding = 0) buffer Few { float metallic[2]; };
        void main() { metallic[0]++; }
  - compute:
      groups: 1
      bind: {A: card.materials, B: card.materials}
      shader: |
        layout(binding = 0) buffer A { float metallic[]; };
        layout(binding = 1) buffer B { float roughness[]; };
        void main() { metallic[0] += roughness[0]; }
  - compute: {groups: 1, shader: *textures, bind: {Numbers: out, textures: [box.textures, card.textures]}}
  - compute: {groups: 1, shader: *textures, bind: {Numbers: out, textures: card.textures}}
  - compute: {groups: 1, shader: *textures, bind: {Numbers: out, textures: stripes.textures}}
  - draw: {fragment: ../shaders/sample.frag, bind: {source: base_color_texture}}
  - draw: {mesh: dots, topology: point_list, vertex: *vertex, fragment: *plain}
  - draw: {mesh: dots, vertex: *vertex, fragment: *plain}
  - draw: {mesh: stripes, indices: order, vertex: *vertex, fragment: *plain}
  - draw:
      mesh: stripes
      bind: {Triangles: stripes.triangle_materials}
      vertex: *vertex
      fragment: |
        layout(push_constant) uniform Material { vec4 base_color; };
        layout(binding = 0) readonly buffer Triangles { uint triangles[]; };
        layout(location = 0) out vec4 color;
        void main() { color = base_color * triangles[gl_PrimitiveID]; }
  - present

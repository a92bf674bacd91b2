# One indirect draw shades a whole model from its materials as data. Two models share one array of textures.
window: {size: [16, 16]}
images:
  other: {format: rgba8}
  renamed: {format: rgba8}
meshes:
  ball: {shape: sphere}
  stripes: {file: models/stripes.gltf}
  returns: {file: models/returns.obj}
buffers:
  command: {type: uint, data: [18, 1, 0, 0, 0]}
  picked: {count: 4}
passes:
  - draw:
      color: {image: swapchain, clear: [0, 0, 0]}
      mesh: stripes
      indirect: command
      cull: back
      bind: {Materials: stripes.materials, Triangles: stripes.triangle_materials}
      vertex: &vertex |
        layout(location = 0) in vec3 position;
        layout(location = 1) in vec2 uv;
        layout(location = 0) out vec2 at;
        void main() { gl_Position = vec4(position.xy, 0.5, 1); at = uv; }
      fragment: &lookup |
        struct Material { vec3 base_color; float roughness; int base_color_texture; uint occlusion_texture; bool double_sided; };
        layout(binding = 0) readonly buffer Materials { Material materials[]; };
        layout(binding = 1) readonly buffer Triangles { uint triangle_materials[]; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(materials[triangle_materials[gl_PrimitiveID]].base_color, 1); }
  - draw:
      color: other
      mesh: returns
      bind: {Materials: returns.materials, Triangles: returns.triangle_materials}
      vertex: *vertex
      fragment: *lookup
  - compute:
      groups: 1
      bind: {textures: [ball.textures, stripes.textures], Picked: picked}
      shader: |
        layout(binding = 0) uniform sampler2D textures[8];
        layout(binding = 1) writeonly buffer Picked { float picked[]; };
        void main() {
          vec2 at = vec2(1.25, 0.5);
          picked[0] = textureLod(textures[3], at, 0).g; // a flat normal
          picked[1] = textureLod(textures[4], at, 0).g; // repeated, in sRGB
          picked[2] = textureLod(textures[5], at, 0).g; // the same picture as plain numbers
          picked[3] = textureLod(textures[6], at, 0).b; // clamped
        }
  - draw:
      color: {image: renamed, clear: [0, 0, 0]}
      mesh: stripes
      bind: {albedo: base_color_texture}
      vertex: *vertex
      fragment: |
        layout(binding = 0) uniform sampler2D albedo;
        layout(location = 0) in vec2 at;
        layout(location = 0) out vec4 color;
        void main() { color = texture(albedo, at); }
  - present
expect:
  - {rect: [0, 0, 4, 16], color: [1, 0, 0]}
  - {rect: [4, 0, 8, 16], color: [1, 1, 1]}
  - {image: other, color: [0, 0, 1]}
  - {buffer: returns.triangle_materials, values: [0, 0, 1]}
  - {buffer: stripes.triangle_materials, values: [0, 0, 1, 1, 2, 2]}
  - buffer: stripes.materials
    elements:
      - {roughness: 0.25, base_color_texture: 2, occlusion_texture: 2, double_sided: 0}
      - {roughness: 1, base_color_texture: 4, occlusion_texture: 5, double_sided: 0}
      - {roughness: 1, base_color_texture: 6, occlusion_texture: 2, double_sided: 1}
  - {buffer: picked, values: [0.5, 0.503, 0.737, 1], tolerance: 0.005}
  - {image: renamed, rect: [0, 0, 4, 16], color: [1, 1, 1]}
  - {image: renamed, rect: [4, 0, 4, 16], color: [0, 0.503, 0]}
  - {image: renamed, rect: [8, 0, 4, 16], color: [0, 0, 1]}

#version 450
struct Material { vec4 base_color; uint base_color_texture; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) readonly buffer Materials { Material all[]; } materials;
layout(binding = 1) readonly buffer Triangles { uint all[]; } triangles;
layout(binding = 2) uniform sampler2D textures[4];
void main() {
  Material material = materials.all[triangles.all[int(gl_FragCoord.x) % triangles.all.length()] % materials.all.length()];
  color = material.base_color * (material.base_color_texture == 2 ? textureLod(textures[2], uv, 0) : textureLod(textures[0], uv, 0));
}

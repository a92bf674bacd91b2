inputs: [model, result]
buffers:
  table: {elements: [{at: model.materials}]}
passes:
  - compute:
      groups: 1
      bind: {Table: table, Result: result, pictures: model.textures}
      shader: |
        #version 450
        #extension GL_EXT_buffer_reference : require
        struct Material { float roughness; vec4 base_color; };
        layout(buffer_reference) readonly buffer Materials { Material materials[]; };
        layout(binding = 0) readonly buffer Table { Materials at; };
        layout(binding = 1) writeonly buffer Result { float result[]; };
        layout(binding = 2) uniform texture2D pictures[6];
        layout(binding = 3) uniform sampler one;
        void main() {
          result[0] = at.materials[0].roughness;
          result[1] = at.materials[0].base_color.r;
          result[2] = textureLod(sampler2D(pictures[3], one), vec2(1.25, 0.5), 0).g;
        }

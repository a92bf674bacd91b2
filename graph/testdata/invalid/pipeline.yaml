x-white: &white |
  layout(location = 0) out vec4 c;
  void main() { c = vec4(1); }
x-point: &point |
  layout(location = 0) in vec2 at;
  void main() { gl_Position = vec4(at, 0, 1); }
images:
  z: {format: d32_sfloat, persistent: true}
  hdr: {format: r16g16b16a16_sfloat, persistent: true}
  small: {size: [2, 2], persistent: true}
buffers:
  words: {type: uint, count: 8}
meshes:
  strip: {attributes: {at: [[0, 0]]}, indices: [0, 0xffffffff]}
passes:
  - draw: {fragment: *white, color: {blend: {src: constant_color}}}
  - draw: {fragment: *white, color: {blend: add}, logic_op: xor}
  - draw: {fragment: *white, color: hdr, logic_op: xor}
  - draw: {fragment: *white, line_width: 2, patch_points: 3, subgroup_size: 8, primitive_restart: true}
  - draw: {fragment: *white, tess_control: "layout(vertices = 1) out;\nvoid main() {}"}
  - draw: {fragment: *white, topology: patch_list}
  - draw: {fragment: *white, constants: {missing: 1}}
  - draw: {fragment: *white, indirect: {buffer: words, count: 3}}
  - draw: {fragment: *white, indirect: {buffer: words, stride: 8}}
  - draw: {fragment: *white, vertex: *point, mesh: strip, first_vertex: 3}
  - draw: {fragment: *white, vertex: *point, vertices: 3, attributes: {at: {buffer: words, format: r8g8_uint}}}
  - draw:
      color: swapchain
      depth: z
      bind: {z: {image: z, lod: [2, 1]}, under: small}
      fragment: |
        layout(binding = 0) uniform sampler2D z;
        layout(binding = 1, input_attachment_index = 0) uniform subpassInput under;
        layout(location = 0) out vec4 c;
        void main() { c = texture(z, vec2(0)) + subpassLoad(under); }
  - compute:
      groups: [1]
      constants: {size: time}
      shader: |
        layout(constant_id = 0) const int size = 1;
        shared float list[size];
        void main() { list[0] = 1; }
  - compute:
      groups: [1]
      uniforms: {next: 0}
      bind: {texels: words, Out: {buffer: words, offset: 16, size: 32}, In: {buffer: words, size: 8}}
      shader: |
        #extension GL_EXT_buffer_reference : require
        layout(buffer_reference) buffer Node { float value; };
        layout(binding = 0) uniform samplerBuffer texels;
        layout(binding = 1) buffer Out { vec4 result; };
        layout(binding = 2) uniform In { vec4 given; };
        layout(push_constant) uniform P { Node next; };
        void main() { result = texelFetch(texels, 0) + given + next.value; }
  - draw:
      fragment: *white
      geometry: |
        layout(triangles) in;
        layout(points, max_vertices = 1) out;
        void main() { gl_ViewportIndex = 1; gl_Position = vec4(0); EmitVertex(); }
  - present

images:
  a: {persistent: true}
buffers:
  word: {count: 1}
x-local: &local |
  layout(constant_id = 0) const int n = 6;
  float shorter[n - 2];
  float[n] made() { float list[n]; return list; }
  void main() { float fourth = made()[3]; }
x-pick: &pick |
  layout(constant_id = 0) const int which = 0;
  layout(binding = 0) uniform sampler2D two[2];
  void main() { textureSize(two[which], 0); }
passes:
  - compute: {shader: *local, groups: 1, constants: {n: 2}}
  - compute: {shader: *local, groups: 1, constants: {n: 1}}
  - compute: {shader: *local, groups: 1, constants: {n: 3}}
  - compute: {shader: "layout(local_size_x_id = 0) in;\nvoid main() {}", groups: 1, constants: {"0": 0}}
  - compute: {shader: *pick, groups: 1, constants: {which: 2}, bind: {two: [a, a]}}
  - compute: # accepted, since the index is guarded
      groups: 1
      bind: {two: [a, a]}
      shader: |
        layout(constant_id = 0) const int which = -1;
        layout(binding = 0) uniform sampler2D two[2];
        void main() { if (which >= 0) textureSize(two[which], 0); }
  - compute:
      groups: 1
      bind: {all: [a, a]}
      shader: |
        #extension GL_EXT_nonuniform_qualifier : require
        layout(binding = 0) uniform sampler2D all[];
        void main() { if (textureSize(all[gl_WorkGroupID.x], 0).x > 1) textureSize(all[2], 0); }
  - compute:
      groups: 1
      uniforms: {to: word}
      shader: |
        #extension GL_EXT_buffer_reference : require
        layout(buffer_reference) buffer Pair { float first, second; };
        layout(push_constant) uniform P { Pair to; };
        void main() { to.second = 1; }
  - draw:
      color: {blend: {dst: src1_color}}
      fragment: ../shaders/tint.frag
      uniforms: {tint: [1, 1, 1, 1]}
  - draw:
      color: {blend: {dst: src1_alpha}}
      fragment: |
        layout(location = 0, index = 0) out vec4 color;
        layout(location = 0, index = 1) out vec3 factor;
        void main() { color = vec4(1); factor = vec3(1); }
  - compute: {shader: "layout(constant_id = 0) const int n = 1; float list[8 / n];\nvoid main() {}", groups: 1, constants: {n: 0}}
  - compute:
      groups: 1
      uniforms: {low: 4096, high: 0}
      shader: |
        #extension GL_EXT_buffer_reference_uvec2 : require
        #extension GL_EXT_buffer_reference : require
        layout(buffer_reference) buffer Word { uint word; };
        layout(push_constant) uniform P { uint low, high; };
        void main() { Word(uvec2(low, high)).word = 1; }
  - compute:
      groups: 1
      uniforms: {held: {address: [4096, 0]}}
      shader: |
        #extension GL_EXT_buffer_reference_uvec2 : require
        #extension GL_EXT_buffer_reference : require
        layout(buffer_reference) buffer Word { uint word; };
        struct Holder { uvec2 address; };
        layout(push_constant) uniform P { Holder held; };
        void main() { Word(held.address).word = 1; }
  - present

# Parts of buffers, texel buffers, constants and whole samplers.
images:
  levels: {size: [2, 2], mips: 2, format: r8_unorm}
  pair: {size: [2, 1], format: r8_unorm}
  lit: {size: [2, 1]}
buffers:
  data: {type: uint, count: 256, data: [0x00ff3300, 5]}
  got: {count: 8}
  sizes: {type: uint, data: [9, 1, 1, 1]}
passes:
  - clear: {image: levels, mip: 0, color: [0.2]}
  - clear: {image: levels, mip: 1, color: [0.6]}
  - copy: {from: data, to: pair}
  - compute:
      indirect: {buffer: sizes, offset: 4}
      constants: {count: 1 + 2, "7": true, "1": 2}
      bind:
        Got: got
        bytes: {buffer: data, format: r8g8b8a8_unorm, size: 4}
        words: {buffer: data, offset: 256, size: 16}
        Tail: {buffer: data, offset: 512, size: 32}
        fixed_lod: {image: levels, lod: 1}
        stepped: {image: levels, mip_filter: nearest}
        axes: {image: pair, filter: nearest, wrap: [repeat, clamp_to_border], border: opaque_white}
      shader: |
        layout(local_size_x_id = 1) in;
        layout(constant_id = 0) const int count = 1;
        layout(constant_id = 7) const bool doubled = false;
        layout(binding = 0) buffer Got { float got[]; };
        layout(binding = 1) uniform samplerBuffer bytes;
        layout(binding = 2, r32ui) uniform uimageBuffer words;
        layout(binding = 3) buffer Tail { uint tail[]; };
        layout(binding = 4) uniform sampler2D fixed_lod;
        layout(binding = 5) uniform sampler2D stepped;
        layout(binding = 6) uniform sampler2D axes;
        shared float list[count];
        void main() {
          imageAtomicAdd(words, 1, 3u);
          if (gl_LocalInvocationIndex > 0) return;
          tail[0] = tail.length();
          got[0] = texelFetch(bytes, 0).g;
          got[1] = list.length() * (doubled ? 2 : 1);
          got[2] = textureLod(fixed_lod, vec2(0.5), 0).r;
          got[3] = textureLod(stepped, vec2(0.5), 0.3).r;
          got[4] = textureLod(axes, vec2(1.75, 0.5), 0).r;
          got[5] = textureLod(axes, vec2(0.25, 1.5), 0).r;
        }
  - draw:
      color: lit
      bind: {under: pair}
      fragment: |
        layout(binding = 0, input_attachment_index = 1) uniform subpassInput under;
        layout(location = 0) out vec4 color;
        void main() { color = subpassLoad(under).rrra; }
expect:
  - {buffer: got, values: [0.2, 6, 0.6, 0.2, 0.2, 1]}
  - {buffer: data, offset: 65, values: [6]}
  - {buffer: data, offset: 128, values: [8]}
  - {image: lit, pixel: [1, 0], color: [0.2, 0.2, 0.2]}

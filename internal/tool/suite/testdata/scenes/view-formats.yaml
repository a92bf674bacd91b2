# An sRGB image is stored to as unorm and as uint, drawn to in its own format, and sampled with and without the conversion.
window: {size: [2, 2]}
swapchain: {formats: [b8g8r8a8_srgb]}
images:
  picture: {size: [2, 2], format: srgb, history: true}
buffers: {seen: {count: 3}}
passes:
  - draw: {color: picture, fragment: "layout(location = 0) out vec4 color;\nvoid main() { color = vec4(1); }"}
  - compute:
      over: picture
      bind: {encoded: {image: picture, format: rgba8}, words: {image: swapchain, format: r32ui}}
      shader: |
        layout(binding = 0, rgba8) uniform image2D encoded;
        layout(binding = 1, r32ui) writeonly uniform uimage2D words;
        void main() {
          ivec2 pixel = ivec2(gl_GlobalInvocationID);
          imageStore(encoded, pixel, 0.6 * imageLoad(encoded, pixel));
          imageStore(words, pixel, uvec4(0xff102030u));
        }
  - compute:
      groups: [1]
      bind:
        decoded: picture.previous
        encoded: {image: picture.previous, format: r8g8b8a8_unorm}
        shown: {image: swapchain, format: unorm}
        Seen: seen
      shader: |
        layout(binding = 0) uniform sampler2D decoded;
        layout(binding = 1) uniform sampler2D encoded;
        layout(binding = 2) writeonly buffer Seen { float seen[]; };
        layout(binding = 3) uniform sampler2D shown;
        void main() {
          seen[0] = textureLod(decoded, vec2(0), 0).r;
          seen[1] = textureLod(encoded, vec2(0), 0).r;
          seen[2] = textureLod(shown, vec2(0), 0).r;
        }
  - present
expect:
  - {image: picture, color: "#999999"}
  - {color: "#102030"}
  - {frame: 1, buffer: seen, values: [0.3185, 0.6, 0.0627]}

window: {size: [8, 8]}
swapchain: {formats: r8g8b8a8_srgb}
images:
  hdr: {format: r16g16b16a16_sfloat}
  ids: {format: r32_uint}
  signed: {format: r16g16_sint, size: [2, 2]}
  partly: {format: r8g8b8a8_unorm}
passes:
  - clear: {image: signed, color: [-3, 300]}
  - draw:
      color: [swapchain, hdr, ids, partly]
      fragment: |
        #version 450
        layout(binding = 0) uniform Look { vec3 tint; };
        layout(location = 0) out vec4 shown;
        layout(location = 1) out vec4 light;
        layout(location = 2) out uint id;
        layout(location = 3) out vec2 some;
        void main() { shown = vec4(tint, 1); light = vec4(20, -1, 0.5, 1); id = 4000000001u; some = vec2(1, 0.2); }
      uniforms: {tint: "#336699"}
  - present
expect:
  - {color: "#336699", tolerance: 0}
  - {color: [0.0331, 0.1329, 0.3185]}
  - {image: hdr, color: [20, -1, 0.5, 1], tolerance: 0}
  - {image: ids, color: 4000000001}
  - {image: signed, color: [-3, 300]}
  - {image: partly, color: [1, 0.2, 0, 0]}

# Multisampling. The same wheel is drawn twice and enlarged: on the left each pixel is inside a
# spoke or outside it, and on the right it is tested at four points, whose colours are averaged.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

images:   # a quarter of the window's size, so that the pixels show
  jagged: {format: r8g8b8a8_srgb, scale: 0.25}
  samples: {format: r8g8b8a8_srgb, scale: 0.25, samples: 4}   # every device offers 4
  smooth: {format: r8g8b8a8_srgb, scale: 0.25}

x-wheel: &wheel   # a key that begins with x- is a home for YAML anchors
  vertices: 72
  fragment: shaders/color.frag
  vertex: |
    #version 450
    layout(push_constant) uniform Frame { float aspect, time; };
    layout(location = 0) out vec3 color;

    void main() {
        int spoke = gl_VertexIndex / 3, corner = gl_VertexIndex % 3;
        float angle = radians(15 * spoke + 7 * corner - 7) + 0.05 * time;
        vec2 p = corner == 0 ? vec2(0) : 0.92 * vec2(cos(angle), sin(angle));
        gl_Position = vec4(p * min(vec2(1 / aspect, aspect), 1), 0, 1);
        color = spoke % 2 == 0 ? vec3(0.9, 0.5, 0.1) : vec3(0.03, 0.45, 0.38);
    }

passes:
  - draw:
      <<: *wheel
      name: four samples
      color: {image: samples, clear: "#14161c", resolve: smooth}   # resolve takes the average
  - draw:
      <<: *wheel
      name: one sample
      color: {image: jagged, clear: "#14161c"}
  - draw:
      name: compare
      bind:
        left: {image: jagged, filter: nearest}
        right: {image: smooth, filter: nearest}
      fragment: |
        #version 450
        layout(binding = 0) uniform sampler2D left;
        layout(binding = 1) uniform sampler2D right;
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 result;

        void main() {
            result = mix(texture(left, uv), texture(right, uv), step(0.5, uv.x));
            if (abs(uv.x - 0.5) < dFdx(uv.x)) result = vec4(0.8, 0.8, 0.8, 1);
        }
  - present

expect:
  - {image: smooth, pixel: [116, 64], color: "#b38943", tolerance: 0.1}   # an edge covers half of this pixel
  - {image: jagged, pixel: [114, 64], color: "#14161c"}                   # one sample misses a quarter
  - {pixel: [465, 257], color: "#b38943", tolerance: 0.1}                 # the right half shows the smooth image

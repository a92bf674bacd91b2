# A galaxy of particles that never leave the GPU. A compute pass moves them in a storage buffer,
# and a draw reads that buffer as vertices. vkrun derives the barriers between the two.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

images:
  light: {format: r16g16b16a16_sfloat}

buffers:
  stars: {count: 262144}   # 65536 particles: x, y, and the velocity's x and y

passes:
  - compute:
      name: scatter
      once: true
      groups: [1024, 1, 1]
      bind: {Stars: stars}
      shader: |
        #version 450
        #include "shaders/random.glsl"
        layout(local_size_x = 64) in;
        layout(binding = 0) writeonly buffer Stars { vec4 stars[]; };

        void main() {
            uint i = gl_GlobalInvocationID.x;
            // Each orbit is an ellipse, turned further the larger it is. The arms are where they crowd.
            float size = 0.003 + 1.15 * pow(i / 65536.0, 1.3), turn = 5.5 * size + 0.35 * random(i);
            mat2 ellipse = mat2(cos(turn), sin(turn), -0.66 * sin(turn), 0.66 * cos(turn)) * size;
            float along = radians(360) * random(~i);
            stars[i] = vec4(ellipse * vec2(cos(along), sin(along)), ellipse * vec2(sin(along), -cos(along)));
        }

  - compute:
      name: move
      groups: [1024, 1, 1]
      bind: {Stars: stars}
      uniforms: {dt: "0.4 * min(delta, 0.05)"}   # a long pause must not fling them apart
      shader: |
        #version 450
        layout(local_size_x = 64) in;
        layout(binding = 0) buffer Stars { vec4 stars[]; };
        layout(push_constant) uniform Step { float dt; };

        void main() {
            vec4 star = stars[gl_GlobalInvocationID.x];
            star.zw -= star.xy * dt;   // a pull towards the centre, like a spring's
            star.xy += star.zw * dt;
            stars[gl_GlobalInvocationID.x] = star;
        }

  - draw:
      name: stars
      color: {image: light, clear: [0.004, 0.005, 0.01], blend: add}   # crowds add up to a glow
      topology: point_list
      vertices: 65536
      attributes: {star: {buffer: stars}}
      vertex: |
        #version 450
        layout(push_constant) uniform Window { vec2 resolution; };
        layout(location = 0) in vec4 star;
        layout(location = 0) out vec3 color;

        void main() {
            float size = min(resolution.x, resolution.y);
            vec2 tilted = mat2(1.1, -0.4, 0.25, 0.68) * star.xy;
            gl_Position = vec4(tilted * size / resolution, 0, 1);
            gl_PointSize = 1;
            color = mix(vec3(1, 0.42, 0.12), vec3(0.12, 0.45, 1), smoothstep(0.1, 0.75, length(star.xy)));
            color *= 0.32 * pow(size / 480, 2);   // as bright in a large window as in a small one
        }
      fragment: shaders/color.frag

  - draw:
      name: tone map
      bind: {light: light}
      fragment: |
        #version 450
        layout(binding = 0) uniform sampler2D light;
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 result;

        void main() { result = vec4(1 - exp(-texture(light, uv).rgb), 1); }
  - present

expect:
  - {buffer: stars, offset: 160000, values: [-0.570, -0.021, 0.134, 0.433], tolerance: 0.005}   # one star,
  - {buffer: stars, offset: 160000, values: [-0.560, 0.008, 0.172, 0.433], tolerance: 0.005, frame: 10}   # further along its ellipse
  - {pixel: [320, 240], color: "#ffffff", tolerance: 0.15}   # the crowd at the centre adds up to white
  - {pixel: [10, 10], color: "#0d0f19", tolerance: 0.01}

# A uniform buffer, written anew for each frame. A string is an expression, and may use time.
# vkrun reads each member's offset and padding from the compiled shader.
meshes:
  square:
    attributes: {position: [[-1, -1], [-1, 1], [1, 1], [1, -1]]}
    indices: [0, 1, 2, 0, 2, 3]

passes:
  - draw:
      color: {image: swapchain, clear: "#14161c"}
      mesh: square
      instances: 24
      uniforms:
        fit: min(vec2(1 / aspect, aspect), 1)
        spin: rotate(0.4 * time, vec3(0, 0, 1))
        twist: 0.14 * sin(0.8 * time)
        palette: [[1.0, 0.8, 0.4], [0.91, 0.33, 0.33], [0.3, 0.25, 0.6], [0.1, 0.7, 0.65]]
      vertex: |
        #version 450
        layout(binding = 0) uniform Animation {
            vec2 fit;
            mat4 spin;
            float twist;
            vec3 palette[4];
        };
        layout(location = 0) in vec2 position;
        layout(location = 0) out vec3 color;

        void main() {
            // Each square is smaller than the one before, and turned a little further.
            float i = gl_InstanceIndex, c = cos(twist * i), s = sin(twist * i);
            vec2 corner = mat2(c, s, -s, c) * position * 0.68 * pow(0.89, i);
            gl_Position = spin * vec4(corner, 0, 1) * vec4(fit, 1, 1);
            color = mix(palette[int(i) / 8], palette[int(i) / 8 + 1], fract(i / 8)) * (1 - 0.14 * mod(i, 2));
        }
      fragment: shaders/color.frag
  - present

expect:
  - {pixel: [320, 240], color: "#1b8d8d", tolerance: 0.01}   # the end of the palette
  - {pixel: [165, 85], color: "#ffcc66"}                     # a corner, which turns away
  - {pixel: [165, 85], color: "#14161c", frame: 30}
  - {pixel: [490, 150], color: "#d9a356", frame: 30, tolerance: 0.01}   # the second square, twisted

# OpenGL's origin is at the bottom left, for gl_FragCoord, the full-screen uv and sampling. Loose uniforms are filled by name.
window: {size: [8, 8]}
params: {blue: 0.25}
images:
  first: {format: r8g8b8a8_unorm, size: [4, 4]}
  second: {format: r8g8b8a8_unorm, size: [4, 4]}
meshes:
  sheet: {attributes: {position: [[-1, -1], [3, -1], [-1, 3]]}}
passes:
  - draw:
      color: first
      fragment: |
        uniform vec2 u_resolution, u_mouse;
        uniform float blue, idle;
        float width = u_resolution.x;
        void main() {
        #ifdef GL_ES
            gl_FragColor += vec4(gl_FragCoord.y < 1.0, width / 8.0 + u_mouse.y, blue, 1);
        #endif
        }
  - draw:
      fragment: |
        #version 330 core
        in vec2 st;
        out vec4 color;
        uniform sampler2D picture;
        uniform vec2 pictureResolution;
        uniform float u_time, gain[2] = float[2](9.0f, 0.5f);
        void main() { color = vec4(texture(picture, st).r, st.y < 0.5 ? gain[1] : 0.0, u_time * 24.0 / pictureResolution.x, 1); }
      bind: {picture: {image: first, filter: nearest}}
  # Varyings meet outputs by name, and the loose uniforms make way for the vertex shader's binding 0.
  - draw:
      color: second
      mesh: sheet
      vertex: |
        layout(location = 0) in vec2 aPosition;
        layout(binding = 0) uniform U { float shade; };
        layout(location = 0) out float red;
        layout(location = 1) out float green;
        void main() { gl_Position = vec4(aPosition, 0, 1); red = shade; green = 1; }
      fragment: |
        varying float green;
        varying float red;
        uniform float blue;
        void main() { gl_FragColor = vec4(red, green, blue, 1); }
      uniforms: {shade: 0.5, blue: 0.75}
  - present
expect:
  - {image: first, rect: [0, 3, 4, 1], color: [1, 0.5, 0.25]}
  - {image: second, color: [0.5, 1, 0.75]}
  - {rect: [0, 6, 8, 2], color: [1, 0.5, 0.2], frame: 2}
  - {rect: [0, 0, 8, 4], color: [0, 0, 0.2], frame: 2}

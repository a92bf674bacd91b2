# Conway's Game of Life. A history image offers the last frame as cells.previous, so that each
# generation is computed from the one before. Too fast? Run it with --fps 15.
images:
  cells: {format: r8g8b8a8_unorm, size: [96, 72], history: true}   # red is life, green its afterglow

passes:
  - draw:
      name: step
      color: cells
      bind:
        before: {image: cells.previous, filter: nearest, wrap: repeat}   # opposite edges meet
      fragment: |
        #version 450
        layout(binding = 0) uniform sampler2D before;
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 result;

        void main() {
            vec2 self = texture(before, uv).rg;
            float around = -self.r;
            for (int i = 0; i < 9; i++)
                around += texture(before, uv + vec2(i % 3 - 1, i / 3 - 1) / textureSize(before, 0)).r;
            float alive = float(around == 3 || around == 2 && self.r == 1);
            result = vec4(alive, max(alive, self.g - 0.04), 0, 1);
        }

  - draw:
      name: seed
      once: true   # in the first frame only, where it replaces the step from an empty world
      color: cells
      fragment: |
        #version 450
        #include "shaders/random.glsl"
        layout(location = 0) out vec4 result;

        void main() {
            ivec2 p = ivec2(gl_FragCoord.xy);
            bool alive = random(p.y * 1000 + p.x) < 0.3;
            if (p.x < 16 && p.y < 16) alive = p.y == 8 && abs(p.x - 8) <= 1;   // a clearing, with a blinker
            result = vec4(alive, alive, 0, 1);
        }

  - draw:
      name: show
      bind:
        cells: {image: cells, filter: nearest, wrap: repeat}
      fragment: |
        #version 450
        layout(binding = 0) uniform sampler2D cells;
        layout(push_constant) uniform Window { vec2 resolution; };
        layout(location = 0) out vec4 result;

        void main() {
            vec2 count = textureSize(cells, 0), p = gl_FragCoord.xy * count.y / resolution.y;   // square cells
            vec2 cell = texture(cells, p / count).rg;
            vec3 afterglow = mix(vec3(0.11, 0.13, 0.2), vec3(0.12, 0.55, 0.55), cell.g * cell.g);
            vec3 color = mix(afterglow, vec3(1, 0.8, 0.42), cell.r);
            result = vec4(mix(color, vec3(0.08, 0.09, 0.11), smoothstep(0.4, 0.62, length(fract(p) - 0.5))), 1);
        }
  - present

expect:
  - {image: cells, rect: [7, 8, 3, 1], color: [1, 1, 0]}             # the blinker lies,
  - {image: cells, rect: [8, 7, 1, 3], color: [1, 1, 0], frame: 1}   # stands,
  - {image: cells, pixel: [7, 8], color: [0, 0.96, 0], frame: 1}     # leaving an afterglow,
  - {image: cells, rect: [7, 8, 3, 1], color: [1, 1, 0], frame: 2}   # and lies again
  - {pixel: [56, 50], color: "#ffcc6b", frame: 1}

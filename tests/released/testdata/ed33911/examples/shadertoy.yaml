# Shadertoy's Buffer A and Image tabs as two passes. A fragment shader with mainImage and no main
# gets iTime, iResolution, iMouse and the rest, and its origin at the bottom left.
images:
  trails: {format: r16g16b16a16_sfloat, history: true}

passes:
  - draw:
      name: Buffer A
      color: trails
      bind: {iChannel0: trails.previous}   # feedback: what this pass drew a frame ago
      fragment: |
        void mainImage(out vec4 fragColor, in vec2 fragCoord) {
            float size = min(iResolution.x, iResolution.y);
            vec2 p = (2.0 * fragCoord - iResolution.xy) / size;

            // The last frame, a little larger, turned and dimmer.
            vec2 from = mat2(0.993, 0.003, -0.003, 0.993) * p;
            vec3 color = 0.986 * texture(iChannel0, 0.5 + 0.5 * from * size / iResolution.xy).rgb;

            // Eight pens on a circle.
            for (float i = 0.0; i < 8.0; i++) {
                float angle = 0.8 * iTime + radians(45.0) * i;
                vec2 pen = (0.24 + 0.1 * sin(4.0 * iTime)) * vec2(cos(angle), sin(angle));
                vec3 ink = mod(i, 2.0) < 0.5 ? vec3(1.0, 0.25, 0.06) : vec3(0.04, 0.5, 0.7);
                color += 1.6 * ink * (1.0 - smoothstep(0.0, 0.02, distance(p, pen)));
            }
            fragColor = vec4(color, 1.0);
        }
  - draw:
      name: Image
      bind: {iChannel0: trails}
      fragment: |
        void mainImage(out vec4 fragColor, in vec2 fragCoord) {
            vec3 light = texture(iChannel0, fragCoord / iResolution.xy).rgb + vec3(0.004, 0.005, 0.01);
            fragColor = vec4(pow(1.0 - exp(-light), vec3(1.0 / 2.2)), 1.0);
        }
  - present

expect:
  - {pixel: [378, 240], color: "#e19455", tolerance: 0.03}             # the first pen
  - {pixel: [390, 237], color: "#15171f", tolerance: 0.01}             # nothing here yet
  - {pixel: [390, 237], color: "#f3af67", tolerance: 0.1, frame: 20}   # the pen has passed, and its trail stays

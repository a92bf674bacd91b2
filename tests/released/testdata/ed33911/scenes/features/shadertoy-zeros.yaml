# In WebGL a local is zero each time that its declaration runs, and an out parameter each time that its function does.
images:
  locals: {format: r32g32b32a32_sfloat, size: [2, 2]}
  outs: {format: r32g32b32a32_sfloat, size: [2, 2]}
  wrapped: {format: r32g32b32a32_sfloat, size: [2, 2]}
  opaque: {format: r32g32b32a32_sfloat, size: [2, 2]}
passes:
  - draw:
      color: locals
      fragment: |
        struct S { float n; };
        void mainImage(out vec4 c, vec2 p) {
            float kept;
            for (int i; i < 3; i++) {
                float a = 0., sum, list[2];
                S s;
                c = vec4(++sum, ++list[1] + ++s.n, 0, ++kept);
                for (float k, n; k++ < 4.;) c.z = ++n;
            }
        }
  - draw:
      color: outs
      fragment: |
        #define low-2.
        void add(out float x, inout float y) { x += 1.; y += 1.; }
        void mainImage(out vec4 c, vec2 p) {
            for (int i = 0; i < 3; i++) add(c.x, c.y);
        #if defined(GL_ES) && __VERSION__ == 300 && !defined(VULKAN)
            c.z = low;
        #endif
            c.a += 5.;
        }
  - draw:
      color: wrapped
      fragment: |
        void once(out vec4 c, vec2 p);
        void mainImage(out vec4 c, vec2 p) { vec4 one; c = vec4(0); for (int i = 0; i < 3; i++) { once(one, p); c += one; } }
        #define mainImage once
        void mainImage(out vec4 c, vec2 p) { c += 1.; }
  - draw:
      color: opaque
      fragment: |
        void mainImage(out vec4 c, vec2 p) { c.rgb += 0.5; }
expect:
  - {image: locals, color: [1, 2, 4, 3]}
  - {image: outs, color: [1, 3, -2, 5]}
  - {image: wrapped, color: [3, 3, 3, 3]}
  - {image: opaque, color: [0.5, 0.5, 0.5, 1]}

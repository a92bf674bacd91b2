#version 450
layout(push_constant) uniform Values { vec4 tint; float z; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
#if TARGETS > 1
layout(location = 1) out vec4 second;
#endif
#if SOURCE == 1
layout(binding = 0, input_attachment_index = 0) uniform subpassInput src;
#elif SOURCE == 2
layout(binding = 0) uniform sampler2D src;
#elif SOURCE == 3
layout(binding = 0, input_attachment_index = 1) uniform subpassInputMS src;
#endif

void main() {
    color = tint * vec4(uv, 1, 1);
#if SOURCE == 1
    color += subpassLoad(src) * 0.5;
#elif SOURCE == 2
    color += texture(src, 1 - uv) * 0.5;
#elif SOURCE == 3
    color += subpassLoad(src, 2) * 0.5;
#endif
#if TARGETS > 1
    second = color.gbra;
#endif
    gl_FragDepth = z + uv.x / 4;
}

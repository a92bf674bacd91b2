#version 450
layout(push_constant) uniform Values { uint amount; };
layout(location = 0) out vec4 color;
#ifdef FROM_BEFORE
layout(binding = 0) uniform sampler2D before;
#endif

void main() {
    color = vec4(amount / 255.0);
#ifdef FROM_BEFORE
    color += texelFetch(before, ivec2(0), 0);
#endif
    gl_FragDepth = 1;
}

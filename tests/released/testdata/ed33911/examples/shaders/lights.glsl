// The lights of the deferred example. One pass writes them, and two read them.
const int lightCount = 32;

struct Light {
    vec4 position;
    vec4 color;
};

#define HW_PERFORMANCE 1
layout(location = 0) out vec4 vkrun_output;
layout(set = 0, binding = 0) uniform sampler2D iChannel0;
layout(set = 0, binding = 1) uniform sampler2D iChannel1;
layout(set = 0, binding = 2) uniform sampler2D iChannel2;
layout(set = 0, binding = 3) uniform sampler2D iChannel3;
layout(set = 0, binding = 4, std140) uniform ShadertoyInputs {
    vec3 iResolution;
    float iTime;
    float iTimeDelta;
    float iFrameRate;
    float iSampleRate;
    int iFrame;
    vec4 iMouse;
    vec4 iDate;
    float iChannelTime[4];
    vec3 iChannelResolution[4];
};
vec4 vkrun_gl_FragCoord = vec4(gl_FragCoord.x, iResolution.y - gl_FragCoord.y, gl_FragCoord.zw);
vec2 vkrun_pixel = vkrun_gl_FragCoord.xy;
vec4 vkrun_color = vec4(0, 0, 0, 1);
vec2 vkrun_flip(vec2 p) { return vec2(p.x, 1.0 - p.y); }
vec2 vkrun_down(vec2 d) { return vec2(d.x, -d.y); }
vec2 vkrun_project(vec3 p) { return p.xy / p.z; }
vec2 vkrun_project(vec4 p) { return p.xy / p.w; }

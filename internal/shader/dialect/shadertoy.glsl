layout(location = 0) out vec4 vkrun_output;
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

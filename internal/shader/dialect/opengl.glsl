precision highp float;
precision highp int;
#define vkrun_nothing
vec2 vkrun_flip(vec2 p) { return vec2(p.x, 1.0 - p.y); }
vec2 vkrun_down(vec2 d) { return vec2(d.x, -d.y); }
vec2 vkrun_project(vec3 p) { return p.xy / p.z; }
vec2 vkrun_project(vec4 p) { return p.xy / p.w; }

#version 450
// The ground, which is bright where the walker can see it.
layout(binding = 0) uniform Views { mat4 unproject, sight; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec4 near = unproject * vec4(2 * uv - 1, 0, 1), far = unproject * vec4(2 * uv - 1, 1, 1);
    vec3 from = near.xyz / near.w, ray = far.xyz / far.w - from;
    vec3 ground = from - ray * from.y / ray.y;
    vec4 clip = sight * vec4(ground, 1);
    bool inSight = ray.y < 0 && all(lessThan(abs(clip.xyz), clip.www));
    float dots = ray.y < 0 ? smoothstep(0.13, 0.08, length(fract(ground.xz) - 0.5)) : 0;
    result = vec4(inSight ? vec3(0.75, 0.58, 0.3) : vec3(0.012, 0.018, 0.035) * (1 + 3 * dots), 1);
}

#version 450
layout(constant_id = 0) const int steps = 64;
layout(binding = 0) uniform Camera { mat4 unproject; vec3 eye; };
layout(binding = 1) uniform sampler3D cloud;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec4 far = unproject * vec4(2 * uv - 1, 1, 1);
    vec3 ray = normalize(far.xyz / far.w - eye);
    // The ray crosses the ball of radius 1 that holds the cloud.
    float nearest = -dot(eye, ray), reach = sqrt(max(1 - dot(eye, eye) + nearest * nearest, 0));
    float stride = 2 * reach / steps, clear = 1;
    vec3 color = vec3(0);
    for (int i = 0; i < steps && reach > 0 && clear > 0.01; i++) {
        vec4 here = textureLod(cloud, (eye + ray * (nearest - reach + (i + 0.5) * stride)) / 2 + 0.5, 0);
        float stopped = clear * (1 - exp(-22 * here.a * stride));
        color += stopped * here.rgb;
        clear -= stopped;
    }
    result = vec4(color + clear * mix(vec3(0.03, 0.12, 0.42), vec3(0.4, 0.5, 0.72), uv.y * uv.y), 1);
}

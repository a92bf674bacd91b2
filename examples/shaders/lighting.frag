#version 450
#include "lights.glsl"
layout(binding = 0, input_attachment_index = 0) uniform subpassInput albedo;
layout(binding = 1, input_attachment_index = 1) uniform subpassInput normals;
layout(binding = 2, input_attachment_index = 2) uniform subpassInput depth;
layout(binding = 3) readonly buffer Lights { Light lights[]; };
layout(binding = 4) uniform Camera { mat4 unproject; vec3 eye; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec4 surface = subpassLoad(albedo);
    vec3 n = subpassLoad(normals).xyz;
    // The position needs no image of its own: undo the camera.
    vec4 unprojected = unproject * vec4(uv * 2 - 1, subpassLoad(depth).r, 1);
    vec3 position = unprojected.xyz / unprojected.w, toEye = normalize(eye - position);

    vec3 sum = surface.rgb * vec3(0.008, 0.012, 0.025) * (1 + n.y);
    for (int i = 0; i < lightCount; i++) {
        vec3 toLight = lights[i].position.xyz - position, l = normalize(toLight);
        float squared = dot(toLight, toLight), falloff = 1 / (0.15 + 0.5 * squared + 0.8 * squared * squared);
        float specular = 30 * surface.a * pow(max(dot(n, normalize(l + toEye)), 0), 64);
        sum += (surface.rgb + specular) * lights[i].color.rgb * max(dot(n, l), 0) * falloff;
    }
    result = vec4(mix(sum, vec3(0.004, 0.005, 0.01), smoothstep(5, 9, length(position))), 1);   // fade into the night
}

#version 450
// No lighting here: this only notes down what the surface is.
layout(push_constant) uniform Material { vec3 tint; float gloss; };
layout(location = 0) in vec3 worldNormal;
layout(location = 0) out vec4 albedo;
layout(location = 1) out vec4 normal;

void main() {
    albedo = vec4(tint, gloss);
    normal = vec4(normalize(worldNormal), 1);
}

#version 450
layout(vertices = 4) out;
layout(binding = 0) uniform Detail { vec3 eye; float detail; };
layout(location = 0) in vec2 corner[];
layout(location = 0) out vec2 patchCorner[];

// It depends only on the edge, so the patches on both sides agree and leave no crack.
float cuts(int a, int b) {
    vec2 middle = (corner[a] + corner[b]) / 2;
    return clamp(detail / distance(eye, vec3(middle.x, 0, middle.y)), 1, 32);
}

void main() {
    patchCorner[gl_InvocationID] = corner[gl_InvocationID];
    if (gl_InvocationID == 0) {
        gl_TessLevelOuter = float[](cuts(0, 2), cuts(0, 1), cuts(1, 3), cuts(2, 3));
        gl_TessLevelInner = float[](cuts(0, 3), cuts(0, 3));
    }
}

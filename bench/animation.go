//go:build linux

package main

// The rows of skinned models.

import (
	"fmt"
	"strings"
)

// skinnedScene takes the window's size, the model's file and whether it moves. Its shading is plain, so it hides little of the skinning.
const skinnedScene = `window: {size: %s}
swapchain: {present_modes: [immediate]}
meshes: {model: {file: %s.glb, fit: true, animation: %t}}
images: {depth: {}}
passes:
  - draw:
      color: {image: swapchain, clear: [0, 0, 0]}
      depth: {image: depth, clear: 1}
      cull: back
      mesh: model
      vertex: |
        layout(location = 0) in vec3 position;
        layout(location = 1) in vec3 normal;
        layout(location = 0) out vec3 facing;
        void main() { gl_Position = vec4(position * vec3(1.8, -3.2, -1) + vec3(0, 0, 0.5), 1); facing = normal; }
      fragment: |
        layout(location = 0) in vec3 facing;
        layout(location = 0) out vec4 color;
        void main() { color = vec4(vec3(0.1 + max(dot(normalize(facing), vec3(0.48, 0.6, 0.64)), 0)), 1); }
  - present
`

func skinnedModels(r *rig) []row {
	r.run("go", "build", "-C", r.root, "-o", r.folder, "./bench/model")
	r.run("./model", "skinned")
	r.write("resting.yaml", fmt.Sprintf(skinnedScene, "[1280, 720]", "character", false))
	r.write("moving.yaml", fmt.Sprintf(skinnedScene, "[1280, 720]", "character", true))
	for _, name := range []string{"character", "broken", "chain", "joints", "keys"} {
		r.write(name+".yaml", fmt.Sprintf(skinnedScene, "[64, 64]", name, true))
	}
	// Left to itself, glibc gives lavapipe's memory back after each frame of one scene and not of another, which outweighs the skinning.
	r.moreEnvironment = []string{"MALLOC_TRIM_THRESHOLD_=1000000000", "MALLOC_MMAP_THRESHOLD_=33000000"}
	defer func() { r.moreEnvironment = nil }()
	const frames = 200
	moving, resting := r.interleave(r.steady(r.ourLoop, "moving", frames), r.steady(r.ourLoop, "resting", frames))
	play := func(scene string) func() usage { return func() usage { return r.ourLoop(scene, 300) } }
	runs := r.inTurns(play("chain"), play("joints"), play("keys"))
	refusals := r.inTurns(r.refuseBrokenSkin)[0]
	const character = "a skinned model of 100,000 vertices and 100 joints"
	return []row{
		{"frame time, " + character + " at 1280x720", "the same at rest", milliseconds, moving.wall(), resting.wall(), atMost(1.25)},
		r.allocationsPerFrame("character.yaml", "that model", "500"),
		{"loading and 300 frames, 10,000 joints", "1,000 joints", milliseconds, runs[1].wall(), runs[0].wall(), atMost(10)},
		{"loading and 300 frames, 300 keys for each of 1,000 joints", "30 keys", milliseconds, runs[2].wall(), runs[0].wall(), atMost(10)},
		{"refusing " + character + ", whose last vertex is broken", "", milliseconds, refusals.wall(), nil, atMost(1)},
		{"peak memory of that run", "", mebibytes, refusals.each(func(u usage) float64 { return u.peak }), nil, atMost(512 << 20)},
	}
}

func (r *rig) refuseBrokenSkin() usage {
	var report strings.Builder
	p := r.command("./vkrun", "validate", "broken.yaml")
	p.Cmd.Stdout = &report
	p.exitCode = 1
	used := p.start().wait()
	if said := report.String() + p.complaints.String(); !strings.Contains(said, "has the joint 100, but skin 0 has 100") {
		fail("the broken skin is not named:\n%s", said)
	}
	return used
}

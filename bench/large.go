//go:build linux

package main

// The rows for frames with many commands.

import (
	"fmt"
	"strings"
)

const (
	objectsSide  = 100 // as in baseline/objects.c
	objectsScene = `window: {title: bench, size: [64, 64]}
swapchain: {present_modes: [immediate]}
params:
  clock: %s
  lens: perspective(radians(60), aspect, 1, 500)
  camera: look_at(vec3(20 * sin(clock), 0, 100), vec3(0), vec3(0, 1, 0))
passes:
  - draw:
      color: {image: swapchain, clear: [0.2, 0.2, 0.2]}
      vertex: object.spv
      fragment: shade.spv
      vertices: 3
      objects:
%s  - present
`
	objectLine = `        - uniforms: {transform: "lens * camera * translate(%d, %d, 0) * rotate(clock + %d, vec3(0, 0, 1))"}` + "\n"
)

// writeObjects writes the scene of 10,000 objects, each with a place and an angle of its own, once moving and once still.
func (r *rig) writeObjects() {
	var objects strings.Builder
	for i := range objectsSide * objectsSide {
		fmt.Fprintf(&objects, objectLine, i%objectsSide-objectsSide/2, i/objectsSide-objectsSide/2, i)
	}
	r.write("objects.yaml", fmt.Sprintf(objectsScene, "frame / 64", &objects))
	r.write("still.yaml", fmt.Sprintf(objectsScene, "1", &objects))
}

func frameObjects(r *rig) []row {
	const work, frames = "frame time, 10,000 objects, each with an animated matrix", 400
	r.requireSamePixels("objects")
	sides := []func() usage{r.steady(r.ourLoop, "still", frames), r.steady(r.ourLoop, "objects", frames), r.steady(r.cLoop, "objects", frames)}
	runs := r.inTurns(sides...)
	still, moving, inC := runs[0], runs[1], runs[2]
	return []row{
		{work, "the same scene, still", milliseconds, moving.wall(), still.wall(), atMost(1.10)},
		{work, "the same frame in C", milliseconds, moving.wall(), inC.wall(), atMost(1.10)},
	}
}

func frameDispatches(r *rig) []row {
	return r.frameTime("frame time, 500 dispatches in a loop", "dispatches", 300)
}

const (
	drawsScene = `window: {title: bench, size: [64, 64]}
swapchain: {present_modes: [immediate]}
x-shaders: &shaders {vertex: object.spv, fragment: shade.spv, vertices: 3}
passes:
%s  - present
`
	drawUniforms = `uniforms: {transform: "translate(%g, %g, 0) * scale(0.2)"}`
)

// frameDraws sets 100 draws to one target against the same calls as the objects of one draw.
func frameDraws(r *rig) []row {
	const side, frames = 10, 3000
	var draws strings.Builder
	var objects []string
	for i := range side * side {
		uniforms := fmt.Sprintf(drawUniforms, float64(i%side)/5-0.9, float64(i/side)/5-0.9)
		fmt.Fprintf(&draws, "  - draw: {<<: *shaders, %s}\n", uniforms)
		objects = append(objects, "{"+uniforms+"}")
	}
	r.write("draws.yaml", fmt.Sprintf(drawsScene, &draws))
	r.write("one-draw.yaml", fmt.Sprintf(drawsScene, "  - draw: {<<: *shaders, objects: ["+strings.Join(objects, ", ")+"]}\n"))
	apart, together := r.interleave(r.steady(r.ourLoop, "draws", frames), r.steady(r.ourLoop, "one-draw", frames))
	const work = "frame time, 100 draws to one target"
	return []row{{work, "the same calls in one draw", microseconds, apart.wall(), together.wall(), atMost(1.10)}}
}

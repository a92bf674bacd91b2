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

//go:build linux

package main

// The rows of ray tracing, which need a driver that has it.

import (
	"fmt"
	"path/filepath"
	"strings"
)

// tracedScene is the frame of "baseline rays-still" and "baseline rays-moving". Its param is the clock that turns the instances.
const tracedScene = `window: {title: bench, size: [64, 64]}
swapchain: {present_modes: [immediate]}
params: {clock: %s}
meshes:
  pyramid:
    attributes: {position: [[0.5, 0, -0.3], [-0.5, 0, -0.3], [0, 0.5, 0.3], [0, -0.5, 0.3]]}
    indices: [0, 1, 2, 1, 0, 3, 2, 3, 0, 3, 2, 1]
acceleration_structures:
  world:
    instances:
      - repeat:
          count: 1000
          as: i
          instances:
            - mesh: pyramid
              transform: translate(vec3(mod(i, 40) + 0.5, floor(i / 40) + 0.5, 0)) * rotate(clock + i, vec3(0, 1, 0))
images:
  picture: {format: r8g8b8a8_unorm}
passes:
  - trace:
      over: picture
      raygen: rays.spv
      miss: sky.spv
      hit_groups: {closest_hit: side.spv}
      bind: {world: world, picture: picture}
  - blit: {from: picture, filter: nearest}
  - present
`

func (r *rig) writeTraced() {
	for _, name := range []string{"rays.rgen", "sky.rmiss", "side.rchit"} {
		r.run("glslc", "--target-env=vulkan1.2", name, "-o", strings.TrimSuffix(name, filepath.Ext(name))+".spv")
	}
	r.write("rays-still.yaml", fmt.Sprintf(tracedScene, "0"))
	r.write("rays-moving.yaml", fmt.Sprintf(tracedScene, "frame / 60"))
}

func raysStill(r *rig) []row {
	return r.tracedFrame("a traced frame of 1,000 still instances", "rays-still", 2_000)
}

func raysMoving(r *rig) []row {
	return r.tracedFrame("a traced frame of 1,000 moving instances", "rays-moving", 1_000)
}

func (r *rig) tracedFrame(work, scene string, frames int) []row {
	r.writeTraced()
	frameTime := r.frameTime("frame time, "+work, scene, frames)[0]
	frameTime.target = atMost(1.03)
	return []row{frameTime, r.allocationsPerFrame(scene+".yaml", work, fmt.Sprint(frames))}
}

//go:build linux

package main

// The rows for test.

import (
	"fmt"
	"runtime"
)

const oneLaunch = "one glslc launch"

// Each scene's shader has constants of its own, so no cache can serve one from another.
const (
	suiteScene = `window: {size: [250, 250]}
passes:
  - draw: {color: swapchain, fragment: %04d.frag}
  - present
expect:
  - {color: "#%02x%02xff"}
`
	suiteShader = `#version 450
layout(location = 0) out vec4 color;
void main() { color = vec4(%d, %d, 255, 255) / 255.0; }
`
)

// suite writes that many GLSL scenes, and returns their folder.
func (r *rig) suite(count int) string {
	folder := fmt.Sprint("suite", count)
	for i := range count {
		r.write(fmt.Sprintf("%s/%04d.yaml", folder, i), fmt.Sprintf(suiteScene, i, i%256, i/256))
		r.write(fmt.Sprintf("%s/%04d.frag", folder, i), fmt.Sprintf(suiteShader, i%256, i/256))
	}
	return folder
}

func (r *rig) glslcLaunch() func() usage {
	return r.job("glslc", r.suite(1)+"/0000.frag", "-o", "launch.spv")
}

func (r *rig) againstGlslc(work string, our func() usage, bound float64) []row {
	ours, baselines := r.compare(our, r.glslcLaunch())
	return []row{{work, oneLaunch, milliseconds, ours.wall(), baselines.wall(), atMost(bound)}}
}

func (r *rig) cold(job func() usage) func() usage {
	return func() usage {
		r.emptyCache()
		return job()
	}
}

func testOne(r *rig) []row {
	return r.againstGlslc("`test`, one GLSL scene, empty cache", r.cold(r.job("./vkrun", "test", r.suite(1))), 1.4)
}

func testCold(r *rig) []row {
	ours, baselines := r.compare(r.cold(r.job("./vkrun", "test", r.suite(50))), r.glslcLaunch())
	return []row{
		{"`test`, 50 GLSL scenes at 250x250, empty cache", oneLaunch, milliseconds, ours.wall(), baselines.wall(), atMost(4.5)},
		coresBusy(ours, min(runtime.NumCPU(), 2)), // until the one compiler is done, there is no work for more
	}
}

func testWarm(r *rig) []row {
	return r.againstGlslc("`test`, 50 GLSL scenes at 250x250, full cache", r.job("./vkrun", "test", r.suite(50)), 4)
}

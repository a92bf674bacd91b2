//go:build linux

package main

// The rows that need no window.

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

func validateOne(r *rig) []row {
	ours, baselines := r.compare(r.job("./vkrun", "validate", filepath.Join(r.root, "examples/clear.yaml")), r.job("./empty"))
	const work, against = "`validate examples/clear.yaml`", "an empty program with the three libraries"
	return []row{{work, against, milliseconds, ours.wall(), baselines.wall(), atMost(1.25)}}
}

func validateMany(r *rig) []row {
	many, few := r.compare(r.job("./vkrun", "validate", r.suite(1000)), r.job("./vkrun", "validate", r.suite(100)))
	return []row{
		{"`validate`, 1,000 GLSL scenes, full cache", "100 scenes", milliseconds, many.wall(), few.wall(), atMost(11)},
		coresBusy(many, runtime.NumCPU()),
	}
}

// coresBusy counts cores as busy when they work four fifths of the time.
func coresBusy(runs usages, cores int) row {
	return row{"CPU time of that run", "its wall time", milliseconds, runs.cpu(), runs.wall(), atLeast(float64(4*cores) / 5)}
}

// chain writes a scene in which each pass fills an image of its own from the one before, so that none is culled.
func (r *rig) chain(count int) string {
	var images, passes strings.Builder
	for i := range count {
		fmt.Fprintf(&images, "  i%d: {format: r8g8b8a8_unorm, size: [%d, 16]}\n", i, 16<<(i%4))
		if i > 0 {
			fmt.Fprintf(&passes, "  - blit: {from: i%d, to: i%d}\n", i-1, i)
		}
	}
	name := fmt.Sprintf("chain%d.yaml", count)
	r.write(name, fmt.Sprintf("images:\n%spasses:\n  - clear: {image: i0, color: [1, 0, 0]}\n%s  - blit: {from: i%d, to: swapchain}\n  - present\n",
		&images, &passes, count-1))
	return name
}

func planLarge(r *rig) []row {
	large, small := r.compare(r.job("./vkrun", "plan", r.chain(5000)), r.job("./vkrun", "plan", r.chain(500)))
	return []row{
		{"`plan`, 5,000 passes and images", "500", milliseconds, large.wall(), small.wall(), atMost(12)},
		{"peak memory of that run", "500", mebibytes, large.peak(), small.peak(), atMost(12)},
	}
}

// transientMemory has a row for the example whose transient resources are packed worst.
func transientMemory(r *rig) (rows []row) {
	for _, path := range must(filepath.Glob(filepath.Join(r.root, "examples/*.yaml"))) {
		var plan struct {
			Memory struct {
				Transient *float64 `json:"transient_bytes"`
				PeakAlive *float64 `json:"peak_alive_bytes"`
			}
		}
		check(json.Unmarshal([]byte(r.output("./vkrun", "plan", path, "--format", "json")), &plan))
		switch m := plan.Memory; {
		case m.Transient == nil || m.PeakAlive == nil:
			fail("the plan of %s gives no memory figures", path)
		case *m.Transient > 0:
			rows = append(rows, row{filepath.Base(path), "the peak of what is alive", mebibytes,
				[]float64{*m.Transient}, []float64{*m.PeakAlive}, atMost(1.05)})
		}
	}
	worst := slices.MaxFunc(rows, func(a, b row) int { return cmp.Compare(a.ours[0]/a.baselines[0], b.ours[0]/b.baselines[0]) })
	worst.work = fmt.Sprintf("transient memory, the worst of the %d examples that have any (%s)", len(rows), worst.work)
	return []row{worst}
}

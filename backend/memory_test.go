package backend

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/internal/tool/expect"
	"github.com/vkrun/vkrun/spec"
)

// meets runs a graph's frames, and returns the expectations that fail.
func meets(t *testing.T, i *Instance, g *graph.Graph) (failed diag.List, err error) {
	r, err := i.Headless(t.Context(), g, RenderOptions{})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	checker := &expect.Checker{Goldens: &expect.Goldens{}}
	err = expect.Frames(r, checker, g.Scene())
	return checker.Found, err
}

func TestScenesHoldOnADiscreteCard(t *testing.T) {
	paths, _ := filepath.Glob("../internal/tool/suite/testdata/scenes/*.yaml")
	var scenes []*spec.Scene
	for _, path := range paths {
		if filepath.Base(path) == "unsized.yaml" { // lavapipe cannot run it
			continue
		}
		scene, _ := spec.Load(path)
		scenes = append(scenes, scene)
	}
	var log strings.Builder
	graphs := graph.NewAll(scenes)
	i := newHeadless(t, &log, graphs...)
	c := newCard(t, i, 8<<30)
	i.Reserve(graphs...)
	var skipped []string
	for _, g := range graphs {
		failed, err := meets(t, i, g)
		if _, unsupported := errors.AsType[*UnsupportedError](err); unsupported {
			skipped = append(skipped, err.Error())
		} else if err != nil || len(failed) > 0 {
			t.Errorf("%s: %v %v", g.Scene().File, err, failed)
		}
	}
	stack.Stack{Driver: stack.Lavapipe}.CheckSkipped(t, skipped, len(graphs))
	if s := c.spoiler; min(s.transitions, s.loads, s.stores) == 0 {
		t.Errorf("garbage was written for %+v", s)
	}
	if c.bound[systemType] > 0 || min(c.bound[lazyType], c.bound[videoType], c.bound[coherentType], c.bound[cachedType], c.invalidations) == 0 || strings.Contains(log.String(), "heap") {
		t.Errorf("resources by memory type: %v, with %d invalidations\n%s", c.bound, c.invalidations, &log)
	}
	if len(c.memories) > 0 {
		t.Errorf("%d allocations are left", len(c.memories))
	}
}

// manyResources has that many buffers and as many persistent images, each with a value of its own.
func manyResources(count, elements int) string {
	var buffers, images, passes, expected strings.Builder
	for n := range count {
		fmt.Fprintf(&buffers, "  b%d: {type: uint, count: %d}\n", n, elements)
		fmt.Fprintf(&images, "  i%d: {format: r32_uint, size: [4, 4], persistent: true}\n", n)
		fmt.Fprintf(&passes, "  - clear: {buffer: b%d, value: %d}\n  - clear: {image: i%[1]d, color: %[2]d}\n", n, n+1)
		if n%(count/8) == 0 {
			fmt.Fprintf(&expected, "  - {buffer: b%d, offset: %d, values: [%d]}\n  - {image: i%[1]d, color: %[3]d}\n", n, elements-1, n+1)
		}
	}
	return fmt.Sprintf("buffers:\n%simages:\n%spasses:\n%sexpect:\n%s", &buffers, &images, &passes, &expected)
}

func TestSmallResourcesShareAllocations(t *testing.T) {
	const allowed = 100
	g := load(t, manyResources(3*allowed, 1000))
	i := newHeadless(t, &strings.Builder{}, g)
	c := newCard(t, i, 8<<30)
	i.vulkan.Physical[0].Caps.Limits["maxMemoryAllocationCount"] = []float64{allowed}
	if failed, err := meets(t, i, g); err != nil || len(failed) > 0 || c.allocations > 12 {
		t.Errorf("%d allocations: %v %v", c.allocations, err, failed)
	}
}

func TestLargeResourcesCountAgainstTheLimitOnAllocations(t *testing.T) {
	g := load(t, manyResources(120, plan.OwnAllocationBytes/4))
	i := newHeadless(t, &strings.Builder{}, g)
	i.vulkan.Physical[0].Caps.Limits["maxMemoryAllocationCount"] = []float64{119}
	if _, err := meets(t, i, g); err == nil || !strings.Contains(err.Error(), "maxMemoryAllocationCount") {
		t.Errorf("got %v", err)
	}
}

func TestAFullHeapFallsBackWithAWarning(t *testing.T) {
	var log strings.Builder
	g := load(t, manyResources(16, 64<<10)) // 256 KiB a buffer
	i := newHeadless(t, &log, g)
	c := newCard(t, i, 7<<18) // after a block of images and blocks of 1, 1 and 2 buffers, the next fits only if it is made smaller
	if failed, err := meets(t, i, g); err != nil || len(failed) > 0 {
		t.Fatal(err, failed)
	}
	if c.bound[videoType] != 16+6 || c.bound[systemType] != 10 || strings.Count(log.String(), "warning: memory heap 0") != 1 {
		t.Errorf("resources by memory type: %v\n%s", c.bound, &log)
	}

	c.room = [2]uint64{}
	if _, err := meets(t, i, g); err == nil || !strings.Contains(err.Error(), "out of device memory for the ") || len(c.memories) > 0 {
		t.Errorf("with every heap full: %v, and %d allocations are left", err, len(c.memories))
	}
}

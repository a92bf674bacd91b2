package backend

import (
	"encoding/binary"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/spec"
)

type tableRegion = vk.StridedDeviceAddressRegionKHR

func loadTraceRecords(t *testing.T) *graph.Graph {
	scene, found := spec.Load("../internal/tool/suite/testdata/scenes/trace-records.yaml")
	if len(found) > 0 {
		t.Fatal(found)
	}
	return graph.New(scene)
}

// A table with larger alignments is still valid on lavapipe, which must then find each handle and record in its new place.
func TestBindingTableWithLargerAlignments(t *testing.T) {
	stack.OnNewest(t, func(t *testing.T, _ stack.Stack) {
		const handleAlignment, baseAlignment = 128, 4096
		g := loadTraceRecords(t)
		i := newHeadless(t, &strings.Builder{}, g)
		for _, physical := range i.vulkan.Physical {
			physical.Caps.Limits["shaderGroupHandleAlignment"] = []float64{handleAlignment}
			physical.Caps.Limits["shaderGroupBaseAlignment"] = []float64{baseAlignment}
		}
		r, err := i.Headless(t.Context(), g, RenderOptions{})
		if err != nil {
			t.Fatal(err)
		}
		commands := r.device.VK.Optional()
		traceRays := commands.CmdTraceRaysKHR
		traces := 0
		commands.CmdTraceRaysKHR = func(buffer vk.CommandBuffer, raygen, miss, hit, callable *tableRegion, x, y, z uint32) {
			traces++
			for _, region := range []*tableRegion{raygen, miss, hit, callable} {
				if region.DeviceAddress%baseAlignment != 0 || region.Stride%handleAlignment != 0 {
					t.Errorf("a region is at %+v", *region)
				}
			}
			traceRays(buffer, raygen, miss, hit, callable, x, y, z)
		}
		stepped := errors.Join(r.Step(), r.Step(), r.Step(), r.Step())
		data, err := r.Buffer("found")
		if err := errors.Join(stepped, err, r.Close()); err != nil {
			t.Fatal(err)
		}
		if traces != 1 { // that of frame 0, with its builds; the frame that repeats was recorded beforehand
			t.Errorf("%d traces were recorded during four frames", traces)
		}
		for n, want := range []float32{6, 507, 3.5, 2010} {
			if got := math.Float32frombits(binary.LittleEndian.Uint32(data[4*n:])); got != want {
				t.Errorf("element %d is %v, not %v", n, got, want)
			}
		}
	})
}

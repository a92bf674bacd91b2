package backend

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"unsafe"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/spec"
)

func newHeadless(t *testing.T, log *strings.Builder, graphs ...*graph.Graph) *Instance {
	var scenes []*spec.Scene
	for _, g := range graphs {
		scenes = append(scenes, g.Scene())
	}
	i, err := NewInstance(Options{Validate: true, Log: log}, scenes...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := i.Close(); err != nil {
			t.Errorf("%v\n%s", err, log)
		}
	})
	return i
}

func runOnce(ctx context.Context, i *Instance, g *graph.Graph) error {
	r, err := i.Headless(ctx, g, RenderOptions{})
	if err != nil {
		return err
	}
	return errors.Join(r.Step(), r.Close())
}

func TestScenesShareADeviceUntilItIsLost(t *testing.T) {
	graphs := []*graph.Graph{load(t, steelScene), load(t, steelScene+"device: {features: [wideLines, timelineSemaphore]}"),
		load(t, steelScene+"device: {extensions: VK_KHR_swapchain}"), load(t, steelScene)}
	i := newHeadless(t, &strings.Builder{}, graphs...)
	r := &rig{submit: at(3, vk.ErrorDeviceLost)}
	i.vulkan.OnDevice = r.instrument
	i.Reserve(graphs...)
	for n, g := range graphs {
		if err := runOnce(t.Context(), i, g); (err != nil) != (n == 2) || err != nil && !strings.Contains(err.Error(), "device was lost") {
			t.Errorf("scene %d: %v", n, err)
		}
		if want := 1 + n/3; r.counts.devices != want {
			t.Errorf("after scene %d there are %d devices, want %d", n, r.counts.devices, want)
		}
	}
}

func TestIdleDevicesDoNotPileUp(t *testing.T) {
	i, made, alive := newHeadless(t, &strings.Builder{}), 0, 0
	i.vulkan.OnDevice = func(d *api.Device) {
		made, alive = made+1, alive+1
		real := d.DestroyDevice
		d.DestroyDevice = func(device vk.Device, allocator unsafe.Pointer) { alive--; real(device, allocator) }
	}
	for _, feature := range []string{"wideLines", "logicOp", "depthClamp", "alphaToOne", "multiViewport", "dualSrcBlend", "wideLines"} {
		if err := runOnce(t.Context(), i, load(t, steelScene+"device: {features: "+feature+"}")); err != nil {
			t.Fatal(err)
		}
	}
	if made != 6 || alive != 4 {
		t.Errorf("%d devices were made, and %d are alive", made, alive)
	}
}

func TestUnmetRequirementsHaveTheirPlace(t *testing.T) {
	for requirement, saying := range map[string]string{
		"instance: {layers: VK_LAYER_absent}":               "no layer VK_LAYER_absent",
		"instance: {extensions: VK_KHR_android_surface}":    "no extension VK_KHR_android_surface",
		`instance: {api_version: "1.9"}`:                    "not 1.9",
		`device: {api_version: "1.9"}`:                      "1.9",
		"device: {types: virtual_gpu}":                      "allows virtual_gpu",
		"device: {name: abacus}":                            `"abacus"`,
		"device: {extensions: VK_HUAWEI_subpass_shading}":   "VK_HUAWEI_subpass_shading",
		"device: {features: sparseResidency16Samples}":      "sparseResidency16Samples",
		"device: {limits: {maxImageDimension2D: 1000000}}":  "maxImageDimension2D",
		"device: {limits: {nonCoherentAtomSize: 1}}":        "nonCoherentAtomSize",
		"images: {a: {format: r8_unorm, samples: 64}}":      "64",
		"images: {a: {format: r64g64b64_sint, samples: 1}}": "r64g64b64_sint",
	} {
		t.Run(requirement, func(t *testing.T) {
			passes := steelScene
			if strings.HasPrefix(requirement, "images") {
				passes = "passes: {clear: {image: a, color: [0, 0, 0]}}\nexpect: {image: a, color: [0, 0, 0]}"
			}
			g := load(t, requirement+"\n"+passes)
			err := runOnce(t.Context(), newHeadless(t, &strings.Builder{}, g), g)
			if lack, ok := errors.AsType[*UnsupportedError](err); !ok || lack.Diagnostics[0].Line != 2 || !strings.Contains(lack.Diagnostics[0].Message, saying) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestOptionalThingsAreEnabledWherePresent(t *testing.T) {
	g := load(t, steelScene+`
instance: {api_version: "1.2", optional_layers: VK_LAYER_absent, optional_extensions: [VK_KHR_android_surface, VK_KHR_surface]}
device: {optional_extensions: [VK_HUAWEI_subpass_shading, VK_KHR_push_descriptor]}`)
	i := newHeadless(t, &strings.Builder{}, g)
	r, err := i.Headless(t.Context(), g, RenderOptions{})
	if err != nil {
		t.Fatal(err)
	}
	latest := min(vk.Version14, i.vulkan.Offer.Version)
	if got := r.device.Wants.Extensions; i.vulkan.Version != latest || !i.vulkan.Has("VK_KHR_surface") || !slices.Equal(got, []string{"VK_KHR_push_descriptor"}) {
		t.Errorf("Vulkan %s, and a device with %v", i.vulkan.Version, got)
	}
	if err := errors.Join(r.Step(), r.Close()); err != nil {
		t.Error(err)
	}
}

// watchCompiles returns the target of each compile that the instance makes from now on.
func watchCompiles(i *Instance) *[]graph.Target {
	var mutex sync.Mutex
	targets := new([]graph.Target)
	i.chooser.Compile = func(g *graph.Graph, target graph.Target) (*graph.Plan, spec.Diagnostics) {
		mutex.Lock()
		defer mutex.Unlock()
		*targets = append(*targets, target)
		return g.Compile(target)
	}
	return targets
}

func TestASceneIsCompiledOnceForItsDevice(t *testing.T) {
	// An estimate would give the image 3 bytes, which no driver does.
	const scene = "images: {odd: {format: r8_unorm, size: [3, 1]}}\npasses: [{clear: {image: odd, color: 1}}, {blit: {from: odd}}, present]\ndevice: {name: llvmpipe}"
	for _, reserved := range []bool{false, true} {
		g := load(t, scene)
		i := newHeadless(t, &strings.Builder{}, g)
		targets := watchCompiles(i)
		if reserved {
			i.Reserve(g)
		}
		r, err := i.Headless(t.Context(), g, RenderOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if bytes := r.Plan().Heaps[0].Bytes; len(*targets) != 1 || bytes <= 3 {
			t.Errorf("reserved %t: %d compiles, and a heap of %d bytes", reserved, len(*targets), bytes)
		}
		if err := errors.Join(r.Step(), r.Close()); err != nil {
			t.Error(err)
		}
	}
}

func TestAReservedPlanServesOnlyItsOwnTarget(t *testing.T) {
	g := load(t, steelScene)
	i := newHeadless(t, &strings.Builder{}, g)
	i.Reserve(g)
	r, err := i.Headless(t.Context(), g, RenderOptions{Target: graph.Target{Width: 7, Height: 5}})
	if err != nil {
		t.Fatal(err)
	}
	if extent := r.Plan().Extent; extent.Width != 7 || r.Close() != nil {
		t.Errorf("the plan is for %v", extent)
	}
}

// The other tests mean something only if the layer's hazards reach them. Its message has the scene's names.
func TestTheLayerCanFail(t *testing.T) {
	var log strings.Builder
	g := load(t, "buffers: {tally: {count: 1}}\npasses: [{clear: {buffer: tally}}, {clear: {buffer: tally}}]")
	i := newHeadless(t, &log, g)
	i.vulkan.OnDevice = func(d *api.Device) {
		d.CmdPipelineBarrier = func(vk.CommandBuffer, vk.PipelineStageFlags, vk.PipelineStageFlags, vk.DependencyFlags,
			uint32, *vk.MemoryBarrier, uint32, *vk.BufferMemoryBarrier, uint32, *vk.ImageMemoryBarrier) {
		}
	}
	err := runOnce(t.Context(), i, g)
	namesHazard := errors.Is(err, ErrValidation) && strings.Contains(err.Error(), "WRITE-AFTER-WRITE")
	if !namesHazard || !strings.Contains(log.String(), "tally") {
		t.Errorf("got %v\n%s", err, &log)
	}
}

func TestAFrameThatNeverEndsIsAbandoned(t *testing.T) {
	g := load(t, steelScene)
	i := newHeadless(t, &strings.Builder{}, g)
	ctx, cancel := context.WithCancel(t.Context())
	i.vulkan.OnDevice = func(d *api.Device) {
		d.WaitForFences = func(vk.Device, uint32, *vk.Fence, vk.Bool32, uint64) vk.Result { cancel(); return vk.Timeout }
		d.DestroyImage = func(vk.Device, vk.Image, unsafe.Pointer) { t.Error("an image was destroyed while in use") }
	}
	if err := runOnce(ctx, i, g); !errors.Is(err, ErrAbandoned) {
		t.Errorf("got %v", err)
	}
}

// Mesa 22.3 gives this result for a few valid modules from Slang.
func TestADriverThatCannotCompileAShaderIsExplained(t *testing.T) {
	g := load(t, fmt.Sprintf(subgroupScene, ""))
	i := newHeadless(t, &strings.Builder{}, g)
	i.vulkan.OnDevice = func(d *api.Device) {
		d.CreateComputePipelines = func(vk.Device, vk.PipelineCache, uint32, *vk.ComputePipelineCreateInfo, unsafe.Pointer, *vk.Pipeline) vk.Result {
			return vk.ErrorUnknown
		}
	}
	if err := runOnce(t.Context(), i, g); err == nil || !strings.Contains(err.Error(), "VK_ERROR_UNKNOWN: the driver could not compile") {
		t.Errorf("got %v", err)
	}
}

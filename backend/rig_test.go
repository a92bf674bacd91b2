package backend

// A real window on the real driver under the validation layer, with the binding's function tables open to the test.

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"
	"unsafe"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/testkit/xvfb"
	"github.com/vkrun/vkrun/spec"
)

var screen *xvfb.Server

func TestMain(m *testing.M) {
	var err error
	if screen, err = xvfb.Open(); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	defer screen.Close()
	cache, _ := os.MkdirTemp("", "vkrun-cache-")
	defer os.RemoveAll(cache)
	_, _, _ = os.Setenv("DISPLAY", screen.Display), os.Setenv("VKRUN_CACHE", cache), os.Setenv("XDG_RUNTIME_DIR", cache)
	m.Run()
}

func parse(t *testing.T, text string) *spec.Scene {
	t.Helper()
	scene, found := spec.Parse("scene.yaml", []byte(text))
	if len(found) > 0 {
		t.Fatal(found)
	}
	return scene
}

func load(t *testing.T, text string) *graph.Graph {
	t.Helper()
	g := graph.New(parse(t, "window: {title: rig, size: [96, 64]}\n"+text))
	if compiled, found := g.Compile(graph.Target{}); compiled == nil {
		t.Fatal(found)
	}
	return g
}

// counts is what the backend has asked of the driver.
type counts struct {
	devices, swapchains, withOldSwapchain, surfaces, acquires, presents, submits int
	recordings, idleWaits, pipelines, allocations, imagesBound, buffers          int
}

// RealWindow is package window's.
type RealWindow interface {
	Window
	Opener
	Close()
}

var OpenRealWindow func(spec.Window) (RealWindow, error)

type rig struct {
	window   RealWindow
	counts   counts
	t        *testing.T
	graph    *graph.Graph
	instance *Instance
	log      strings.Builder
	state    Input
	last     vk.SwapchainCreateInfoKHR

	// These return the result to inject at the nth call, or Success for none.
	acquire, present, submit, create func(n int) vk.Result
	// script runs at each poll, and may change what the loop sees.
	script func(*Input)
	wrap   func(*api.Device)
}

func at(n int, result vk.Result) func(int) vk.Result { return from(n, n, result) }

func from(first, last int, result vk.Result) func(int) vk.Result {
	return func(n int) vk.Result {
		if n >= first && n <= last {
			return result
		}
		return vk.Success
	}
}

func newRig(t *testing.T, scene string) *rig {
	never := at(0, vk.Success)
	r := &rig{t: t, graph: load(t, scene), acquire: never, present: never, submit: never, create: never}
	var err error
	if r.window, err = OpenRealWindow(r.graph.Scene().Window); err != nil {
		t.Fatal(err)
	}
	if r.instance, err = NewInstance(Options{Window: true, Validate: true, Log: &r.log}, r.graph.Scene()); err != nil {
		t.Fatal(err)
	}
	r.instance.vulkan.OnDevice = r.instrument
	t.Cleanup(func() {
		if err := r.instance.Close(); err != nil || t.Failed() {
			t.Errorf("at the end: %v\n%s", err, &r.log)
		}
		r.window.Close()
	})
	return r
}

func (r *rig) Show(settings spec.Window) { r.window.Show(settings) }

func (r *rig) Poll(wait time.Duration) Input {
	if r.state = r.window.Poll(wait); r.script != nil {
		r.script(&r.state)
	}
	return r.state
}

func (r *rig) Surface(instance uintptr) (uint64, error) {
	r.counts.surfaces++
	return r.window.Surface(instance)
}

func (r *rig) run(options RunOptions) error {
	ctx, cancel := context.WithTimeout(r.t.Context(), time.Minute) // only so that a fault in the loop cannot hang the tests
	defer cancel()
	err := r.instance.Run(ctx, r.graph, r, options)
	if ctx.Err() != nil {
		r.t.Errorf("the run did not end: %+v", r.counts)
	}
	return err
}

func (r *rig) mustRun(options RunOptions) {
	r.t.Helper()
	if err := r.run(options); err != nil {
		r.t.Fatal(err)
	}
}

// steps runs a script of conditions: each is polled until it holds, and the window closes after the last.
func (r *rig) steps(steps ...func(*Input) bool) {
	r.script = func(state *Input) {
		if len(steps) > 0 && steps[0](state) {
			steps = steps[1:]
		}
		state.Closed = len(steps) == 0
	}
}

func shows(x, y int, want [3]uint8) func(*Input) bool {
	return func(*Input) bool { return screen.Pixel(x, y) == want }
}

func do(action func(*Input)) func(*Input) bool {
	return func(state *Input) bool { action(state); return true }
}

func (r *rig) resize(width, height string) func(*Input) bool {
	return do(func(*Input) {
		if out, err := screen.Do("search", "--onlyvisible", "--name", "rig", "windowsize", "%1", width, height); err != nil {
			r.t.Errorf("%v: %s", err, out)
		}
	})
}

// reshape changes what the surface says it can do.
func (r *rig) reshape(change func(*vk.SurfaceCapabilitiesKHR) vk.Result) {
	real := r.instance.vulkan.VK.GetPhysicalDeviceSurfaceCapabilitiesKHR
	r.instance.vulkan.VK.GetPhysicalDeviceSurfaceCapabilitiesKHR = func(gpu vk.PhysicalDevice, surface vk.SurfaceKHR, offer *vk.SurfaceCapabilitiesKHR) vk.Result {
		real(gpu, surface, offer)
		return change(offer)
	}
}

// claimColorSpace makes the surface offer its formats in that colour space, in place of sRGB.
func (r *rig) claimColorSpace(space vk.ColorSpaceKHR) {
	real := r.instance.vulkan.VK.GetPhysicalDeviceSurfaceFormatsKHR
	r.instance.vulkan.VK.GetPhysicalDeviceSurfaceFormatsKHR = func(gpu vk.PhysicalDevice, surface vk.SurfaceKHR, count *uint32, formats *vk.SurfaceFormatKHR) vk.Result {
		result := real(gpu, surface, count, formats)
		for i := 0; formats != nil && i < int(*count); i++ {
			unsafe.Slice(formats, *count)[i].ColorSpace = space
		}
		return result
	}
	r.wrap = func(d *api.Device) {
		create := d.CreateSwapchainKHR
		d.CreateSwapchainKHR = func(device vk.Device, info *vk.SwapchainCreateInfoKHR, allocator unsafe.Pointer, chain *vk.SwapchainKHR) vk.Result {
			info.ImageColorSpace = vk.ColorSpaceSrgbNonlinearKHR
			return create(device, info, allocator, chain)
		}
	}
}

func (r *rig) instrument(d *api.Device) {
	r.counts.devices++
	r.injectResults(d)
	real := *d
	d.BeginCommandBuffer = func(buffer vk.CommandBuffer, info *vk.CommandBufferBeginInfo) vk.Result {
		r.counts.recordings++
		return real.BeginCommandBuffer(buffer, info)
	}
	d.DeviceWaitIdle = func(device vk.Device) vk.Result { r.counts.idleWaits++; return real.DeviceWaitIdle(device) }
	d.QueueWaitIdle = func(queue vk.Queue) vk.Result { r.counts.idleWaits++; return real.QueueWaitIdle(queue) }
	d.AllocateMemory = func(device vk.Device, info *vk.MemoryAllocateInfo, allocator unsafe.Pointer, memory *vk.DeviceMemory) vk.Result {
		r.counts.allocations++
		return real.AllocateMemory(device, info, allocator, memory)
	}
	d.BindImageMemory = func(device vk.Device, image vk.Image, memory vk.DeviceMemory, offset uint64) vk.Result {
		r.counts.imagesBound++
		return real.BindImageMemory(device, image, memory, offset)
	}
	d.CreateGraphicsPipelines = func(device vk.Device, cache vk.PipelineCache, n uint32, info *vk.GraphicsPipelineCreateInfo, allocator unsafe.Pointer, made *vk.Pipeline) vk.Result {
		r.counts.pipelines++
		return real.CreateGraphicsPipelines(device, cache, n, info, allocator, made)
	}
	if r.wrap != nil {
		r.wrap(d)
	}
}

// injectResults behaves as the specification says a driver does with each result.
func (r *rig) injectResults(d *api.Device) {
	real, rotation := *d, &rotation{}
	d.AcquireNextImageKHR = func(device vk.Device, chain vk.SwapchainKHR, _ uint64, semaphore vk.Semaphore, _ vk.Fence, index *uint32) vk.Result {
		r.counts.acquires++
		result := r.acquire(r.counts.acquires)
		if result == vk.Success || result == vk.SuboptimalKHR { // the others signal nothing
			result = cmp.Or(rotation.acquire(&real, device, chain, semaphore, index), result)
		}
		return result
	}
	d.QueuePresentKHR = func(queue vk.Queue, info *vk.PresentInfoKHR) vk.Result {
		r.counts.presents++
		real.QueuePresentKHR(queue, info) // a rejected present still consumes its semaphores
		return r.present(r.counts.presents)
	}
	d.QueueSubmit = func(queue vk.Queue, n uint32, info *vk.SubmitInfo, fence vk.Fence) vk.Result {
		r.counts.submits++
		r.counts.buffers += int(info.CommandBufferCount)
		real.QueueSubmit(queue, n, info, fence)
		result := r.submit(r.counts.submits)
		if result != vk.Success { // a lost device runs nothing any more
			real.QueueWaitIdle(queue)
		}
		return result
	}
	creations := 0
	d.CreateSwapchainKHR = func(device vk.Device, info *vk.SwapchainCreateInfoKHR, allocator unsafe.Pointer, chain *vk.SwapchainKHR) vk.Result {
		if creations++; r.create(creations) != vk.Success {
			return r.create(creations)
		}
		if r.counts.swapchains, r.last = r.counts.swapchains+1, *info; info.OldSwapchain != 0 {
			r.counts.withOldSwapchain++
		}
		rotation.turn, rotation.held, rotation.images = 0, 0, info.MinImageCount
		return real.CreateSwapchainKHR(device, info, allocator, chain)
	}
}

// rotation hands out images in turn, as a GPU does. By itself lavapipe always gives the first, which hides every per-image mistake.
type rotation struct {
	turn, held, images uint32 // held has a bit for each image that has been taken from the driver
	fence              vk.Fence
	queue              vk.Queue
	semaphore          vk.Semaphore
	fenceInfo          vk.FenceCreateInfo
	signal             vk.SubmitInfo
}

func (r *rotation) acquire(d *api.Device, device vk.Device, chain vk.SwapchainKHR, semaphore vk.Semaphore, index *uint32) vk.Result {
	r.fenceInfo.SType = vk.StructureTypeFenceCreateInfo
	for r.held>>r.turn&1 == 0 {
		d.CreateFence(device, &r.fenceInfo, nil, &r.fence)
		result := d.AcquireNextImageKHR(device, chain, uint64(time.Second), 0, r.fence, index)
		acquired := result == vk.Success || result == vk.SuboptimalKHR
		if acquired {
			d.WaitForFences(device, 1, &r.fence, vk.True, uint64(time.Minute))
			r.held |= 1 << *index
		}
		if d.DestroyFence(device, r.fence, nil); !acquired {
			return result
		}
	}
	*index = r.turn
	r.held, r.turn, r.semaphore = r.held&^(1<<r.turn), (r.turn+1)%r.images, semaphore
	r.signal = vk.SubmitInfo{SType: vk.StructureTypeSubmitInfo, SignalSemaphoreCount: 1, PSignalSemaphores: &r.semaphore}
	d.GetDeviceQueue(device, 0, 0, &r.queue)
	d.QueueSubmit(r.queue, 1, &r.signal, 0)
	return vk.Success
}

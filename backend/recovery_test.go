package backend

import (
	"math"
	"strings"
	"testing"
	"time"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/live/stats"
)

const steelScene = "passes: [{clear: {color: '#336699'}}, present]\n"

var steel = [3]uint8{0x33, 0x66, 0x99}

// countingScene shows in its red how many frames have run, and in its green what a once pass wrote.
const countingScene = `
images:
  sum: {format: r8g8b8a8_unorm, size: [4, 4], history: true}
  wide: {format: r8g8b8a8_unorm}
passes:
  - clear: {image: sum.previous, color: "#006600", once: true}
  - draw:
      color: sum
      fragment: |
        layout(binding = 0) uniform sampler2D before;
        layout(binding = 1) uniform Frame { float time; float step; };
        layout(location = 0) out vec4 color;
        void main() { color = texelFetch(before, ivec2(0), 0) + vec4(step, 0, 0, time); }
      bind: {before: sum.previous}
      uniforms: {step: 1 / 255}
  - blit: {from: sum, to: wide}
  - blit: {from: wide}
  - present
`

// showsAtEnd checks the screen once that many presents have been made, since the window goes blank with its swapchain.
func (r *rig) showsAtEnd(presents int, want [3]uint8) {
	r.script = func(state *Input) {
		if state.Closed = r.counts.presents == presents; state.Closed {
			for tries := 0; screen.Pixel(10, 10) != want && tries < 500; tries++ {
				r.window.Poll(10 * time.Millisecond)
			}
			if got := screen.Pixel(10, 10); got != want {
				r.t.Errorf("the screen shows %v, want %v", got, want)
			}
		}
	}
}

func TestRecovery(t *testing.T) {
	const frames = 20
	for name, c := range map[string]struct {
		inject                                          func(*rig)
		swapchains, withOldSwapchain, surfaces, devices int
		counted                                         uint8 // frames since the state last began
		cause                                           string
	}{
		"nothing":             {func(*rig) {}, 1, 0, 1, 1, frames, "recreations: 0"},
		"acquire out of date": {func(r *rig) { r.acquire = at(6, vk.ErrorOutOfDateKHR) }, 2, 1, 1, 1, frames, "1 out of date"},
		"before any frame":    {func(r *rig) { r.acquire = from(1, 2, vk.ErrorOutOfDateKHR) }, 3, 2, 1, 1, frames, "2 out of date"},
		"present out of date": {func(r *rig) { r.present = from(5, 7, vk.ErrorOutOfDateKHR) }, 4, 3, 1, 1, frames, "3 out of date"},
		"acquire suboptimal":  {func(r *rig) { r.acquire = at(6, vk.SuboptimalKHR) }, 2, 1, 1, 1, frames, "1 suboptimal"},
		"always suboptimal":   {func(r *rig) { r.present = from(1, 99, vk.SuboptimalKHR) }, 2, 1, 1, 1, frames, "1 suboptimal"},
		"suboptimal a frame late": {func(r *rig) {
			r.present = func(n int) vk.Result { return from(2*r.counts.swapchains, 99, vk.SuboptimalKHR)(n) }
		}, 2, 1, 1, 1, frames, "1 suboptimal"},
		"timeout":              {func(r *rig) { r.acquire = from(3, 50, vk.Timeout) }, 1, 0, 1, 1, frames, "recreations: 0"},
		"not ready":            {func(r *rig) { r.acquire = at(3, vk.NotReady) }, 1, 0, 1, 1, frames, "recreations: 0"},
		"acquire surface lost": {func(r *rig) { r.acquire = at(6, vk.ErrorSurfaceLostKHR) }, 2, 0, 2, 1, frames, "1 surface lost"},
		"present surface lost": {func(r *rig) { r.present = at(6, vk.ErrorSurfaceLostKHR) }, 2, 0, 2, 1, frames, "1 surface lost"},
		"device lost":          {func(r *rig) { r.present = at(6, vk.ErrorDeviceLost) }, 2, 0, 1, 2, frames - 6, "1 device lost"},
		"lost in a submit":     {func(r *rig) { r.submit = at(6, vk.ErrorDeviceLost) }, 2, 0, 1, 2, frames - 4, "1 device lost"},
		"creation fails": {func(r *rig) {
			r.acquire, r.create = at(6, vk.ErrorOutOfDateKHR), from(2, 3, vk.ErrorInitializationFailed)
		},
			2, 0, 1, 1, frames, "1 resized"},
		"ignored": {func(r *rig) {
			r.graph.Scene().Swapchain.OnSuboptimal, r.present = "ignore", at(6, vk.SuboptimalKHR)
		}, 1, 0, 1, 1, frames, "recreations: 0"},
		"minimised": {func(r *rig) {
			r.present = at(6, vk.ErrorOutOfDateKHR)
			queries := 0
			r.reshape(func(offer *vk.SurfaceCapabilitiesKHR) vk.Result {
				if queries++; queries > 1 && queries < 5 {
					offer.CurrentExtent = vk.Extent2D{}
				}
				return vk.Success
			})
		}, 2, 1, 1, 1, frames, "1 out of date"},
		"surface lost in a query": {func(r *rig) {
			r.present = at(6, vk.ErrorOutOfDateKHR)
			queries := 0
			r.reshape(func(*vk.SurfaceCapabilitiesKHR) vk.Result { queries++; return at(2, vk.ErrorSurfaceLostKHR)(queries) })
		}, 2, 0, 2, 1, frames, "1 surface lost"},
		"more images": {func(r *rig) {
			r.present = from(6, 7, vk.ErrorOutOfDateKHR)
			r.reshape(func(offer *vk.SurfaceCapabilitiesKHR) vk.Result {
				offer.MinImageCount += uint32(4 * r.counts.swapchains)
				return vk.Success
			})
		}, 3, 2, 1, 1, frames, "2 out of date"},
		"stand-in": {func(r *rig) {
			r.present = at(6, vk.ErrorOutOfDateKHR)
			r.reshape(func(offer *vk.SurfaceCapabilitiesKHR) vk.Result {
				offer.SupportedUsageFlags = vk.ImageUsageColorAttachment
				return vk.Success
			})
		}, 2, 1, 1, 1, frames, "1 out of date"},
	} {
		t.Run(name, func(t *testing.T) {
			r, run := newRig(t, countingScene), &stats.Run{}
			c.inject(r)
			r.showsAtEnd(frames, [3]uint8{c.counted, 0x66, 0})
			r.mustRun(RunOptions{Stats: run})
			if r.counts.swapchains != c.swapchains || r.counts.withOldSwapchain != c.withOldSwapchain || r.counts.surfaces != c.surfaces || r.counts.devices != c.devices {
				t.Errorf("got %+v", r.counts)
			}
			if name == "stand-in" && r.last.ImageUsage != vk.ImageUsageColorAttachment {
				t.Errorf("the swapchain's usage is %s", r.last.ImageUsage)
			}
			var text strings.Builder
			if run.Write(&text); !strings.Contains(text.String(), c.cause) {
				t.Errorf("no %q in\n%s", c.cause, &text)
			}
		})
	}
}

func TestGivesUp(t *testing.T) {
	for saying, inject := range map[string]func(*rig){
		"third time":        func(r *rig) { r.submit = from(3, 99, vk.ErrorDeviceLost) },
		"in a row":          func(r *rig) { r.acquire = from(3, 999, vk.ErrorOutOfDateKHR) },
		"OUT_OF_HOST":       func(r *rig) { r.present = at(3, vk.ErrorOutOfHostMemory) },
		"WINDOW_IN_USE_KHR": func(r *rig) { r.create = at(1, vk.ErrorNativeWindowInUseKHR) },
	} {
		t.Run(saying, func(t *testing.T) {
			r := newRig(t, steelScene)
			inject(r)
			if err := r.run(RunOptions{}); err == nil || !strings.Contains(err.Error(), saying) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestSuboptimalIsKeptUntilTheSurfaceChanges(t *testing.T) {
	r := newRig(t, steelScene)
	r.present = from(1, math.MaxInt, vk.SuboptimalKHR)
	r.reshape(func(offer *vk.SurfaceCapabilitiesKHR) vk.Result {
		if r.counts.presents > 10 {
			offer.CurrentTransform = vk.SurfaceTransformRotate90KHR
		}
		return vk.Success
	})
	r.steps(func(*Input) bool { return r.counts.swapchains == 3 })
	if r.mustRun(RunOptions{FPS: 200}); r.counts.presents <= 10 {
		t.Errorf("got %+v", r.counts)
	}
}

// The layer reports whatever is still alive when the device goes, so this also shows that errors leak nothing.
func TestEachAllocationMayFail(t *testing.T) {
	for failing := 1; ; failing++ {
		var err error
		t.Run("", func(t *testing.T) {
			r := newRig(t, countingScene)
			r.wrap = func(d *api.Device) {
				real := d.AllocateMemory
				d.AllocateMemory = func(device vk.Device, info *vk.MemoryAllocateInfo, allocator unsafe.Pointer, memory *vk.DeviceMemory) vk.Result {
					if r.counts.allocations+1 == failing {
						return vk.ErrorOutOfDeviceMemory
					}
					return real(device, info, allocator, memory)
				}
			}
			err = r.run(RunOptions{Frames: 2})
		})
		if err == nil {
			if failing < 4 {
				t.Errorf("only %d allocations", failing-1)
			}
			return
		}
		if !strings.Contains(err.Error(), "out of device memory for the ") {
			t.Fatalf("allocation %d: %v", failing, err)
		}
	}
}

// splitFamilies makes the one real family look like two, of which only the second presents.
func (r *rig) splitFamilies() (transfers *int) {
	a, table, transfers := r.instance.vulkan.Physical[0], r.instance.vulkan.VK, new(int)
	a.Families = append(a.Families[:1], vk.QueueFamilyProperties{QueueFlags: vk.QueueTransfer})
	table.GetPhysicalDeviceSurfaceSupportKHR = func(_ vk.PhysicalDevice, family uint32, _ vk.SurfaceKHR, supported *vk.Bool32) vk.Result {
		*supported = vk.Bool32(family)
		return vk.Success
	}
	createDevice := table.CreateDevice
	table.CreateDevice = func(gpu vk.PhysicalDevice, info *vk.DeviceCreateInfo, allocator unsafe.Pointer, device *vk.Device) vk.Result {
		info.QueueCreateInfoCount--
		return createDevice(gpu, info, allocator, device)
	}
	r.wrap = func(d *api.Device) {
		real := *d
		d.GetDeviceQueue = func(device vk.Device, _, index uint32, queue *vk.Queue) { real.GetDeviceQueue(device, 0, index, queue) }
		d.CreateCommandPool = func(device vk.Device, info *vk.CommandPoolCreateInfo, allocator unsafe.Pointer, pool *vk.CommandPool) vk.Result {
			info.QueueFamilyIndex = 0
			return real.CreateCommandPool(device, info, allocator, pool)
		}
		d.CreateSwapchainKHR = func(device vk.Device, info *vk.SwapchainCreateInfoKHR, allocator unsafe.Pointer, chain *vk.SwapchainKHR) vk.Result {
			one := *info
			one.ImageSharingMode = vk.SharingModeExclusive
			defer func() { r.last = *info }()
			return real.CreateSwapchainKHR(device, &one, allocator, chain)
		}
		d.CmdPipelineBarrier = func(buffer vk.CommandBuffer, src, dst vk.PipelineStageFlags, flags vk.DependencyFlags,
			nm uint32, m *vk.MemoryBarrier, nb uint32, b *vk.BufferMemoryBarrier, ni uint32, images *vk.ImageMemoryBarrier) {
			if ni == 1 && images.SrcQueueFamilyIndex == 0 && images.DstQueueFamilyIndex == 1 {
				*transfers++
				images = new(*images)
				images.DstQueueFamilyIndex = 0
			}
			real.CmdPipelineBarrier(buffer, src, dst, flags, nm, m, nb, b, ni, images)
		}
	}
	return transfers
}

func TestTwoFamilies(t *testing.T) {
	for _, c := range []struct {
		sharing            vk.SharingMode
		transfers, submits int
	}{{vk.SharingModeConcurrent, 0, 10}, {vk.SharingModeExclusive, 2 * 4, 20}} {
		t.Run(c.sharing.String(), func(t *testing.T) {
			r := newRig(t, steelScene+"swapchain: {image_count: 4, sharing: "+c.sharing.String()+"}")
			transfers := r.splitFamilies()
			r.showsAtEnd(10, steel)
			if r.mustRun(RunOptions{}); r.last.ImageSharingMode != c.sharing || *transfers != c.transfers || r.counts.submits != c.submits {
				t.Errorf("%s sharing, %d ownership barriers, %+v", r.last.ImageSharingMode, *transfers, r.counts)
			}
		})
	}
}

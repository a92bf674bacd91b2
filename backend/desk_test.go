package backend

// The rig with several windows. It tells their swapchains apart, so that a result can be injected into one alone.

import (
	"cmp"
	"context"
	"fmt"
	"testing"
	"time"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/spec"
)

// pane is one window of a desk.
type pane struct {
	real                           ExtraWindow // nil for the main window
	desk                           *desk
	surfaces, swapchains, acquires int
	creations, presents, waits     int // waits counts the acquires that had a timeout
	opened, closed                 int
	extent                         vk.Extent2D
	rotation                       rotation

	// These return the result to inject at this window's nth call, or Success for none.
	acquire, present, create func(n int) vk.Result
	minimised, closedByUser  bool
}

type desk struct {
	rig         *rig
	panes       map[string]*pane // by title
	bySurface   map[vk.SurfaceKHR]*pane
	bySwapchain map[vk.SwapchainKHR]*pane
	together    int // the presents that had more than one swapchain
}

func newDesk(t *testing.T, scene string) *desk {
	d := &desk{rig: newRig(t, scene), panes: map[string]*pane{}, bySurface: map[vk.SurfaceKHR]*pane{}, bySwapchain: map[vk.SwapchainKHR]*pane{}}
	d.rig.instance.vulkan.OnDevice = func(table *api.Device) {
		real := *table
		d.rig.instrument(table)
		d.injectResults(table, &real)
	}
	return d
}

func (d *desk) pane(title string) *pane {
	if d.panes[title] == nil {
		never := at(0, vk.Success)
		d.panes[title] = &pane{desk: d, acquire: never, present: never, create: never}
	}
	return d.panes[title]
}

func (d *desk) main() *pane { return d.pane("rig") }

func (d *desk) Show(settings spec.Window) { d.rig.Show(settings) }

func (d *desk) Poll(wait time.Duration) Input {
	state := d.rig.Poll(wait)
	if d.main().minimised {
		state.Width, state.Height = 0, 0
	}
	return state
}

func (d *desk) Surface(instance uintptr) (uint64, error) {
	return d.main().own(d.rig.Surface(instance))
}

func (d *desk) OpenExtra(settings spec.Window) (_ ExtraWindow, err error) {
	p := d.pane(settings.Title)
	p.opened, p.closedByUser = p.opened+1, false
	p.real, err = d.rig.window.OpenExtra(settings)
	return p, err
}

func (p *pane) own(surface uint64, err error) (uint64, error) {
	p.surfaces++
	p.desk.bySurface[vk.SurfaceKHR(surface)] = p
	return surface, err
}

func (p *pane) Show(settings spec.Window) { p.real.Show(settings) }

func (p *pane) Surface(instance uintptr) (uint64, error) { return p.own(p.real.Surface(instance)) }

func (p *pane) State() WindowState {
	state := p.real.State()
	if state.Closed = p.closedByUser; p.minimised {
		state.Width, state.Height = 0, 0
	}
	return state
}

func (p *pane) Close() { p.closed++; p.real.Close() }

func (p *pane) String() string {
	return fmt.Sprintf("%d surfaces, %d swapchains, %d acquires, %d presents", p.surfaces, p.swapchains, p.acquires, p.presents)
}

// injectResults gives each swapchain its own entry of pResults, and returns the worst, as the specification says.
func (d *desk) injectResults(table, real *api.Device) {
	table.CreateSwapchainKHR = func(device vk.Device, info *vk.SwapchainCreateInfoKHR, allocator unsafe.Pointer, chain *vk.SwapchainKHR) vk.Result {
		p := d.bySurface[info.Surface]
		if p.creations++; p.create(p.creations) != vk.Success {
			return p.create(p.creations)
		}
		result := real.CreateSwapchainKHR(device, info, allocator, chain)
		p.swapchains, p.extent, p.rotation, d.bySwapchain[*chain] = p.swapchains+1, info.ImageExtent, rotation{images: info.MinImageCount}, p
		return result
	}
	table.AcquireNextImageKHR = func(device vk.Device, chain vk.SwapchainKHR, timeout uint64, semaphore vk.Semaphore, _ vk.Fence, index *uint32) vk.Result {
		p := d.bySwapchain[chain]
		if p.acquires++; timeout > 0 {
			p.waits++
		}
		result := p.acquire(p.acquires)
		if result == vk.Success || result == vk.SuboptimalKHR {
			result = cmp.Or(p.rotation.acquire(real, device, chain, semaphore, index), result)
		}
		return result
	}
	table.QueuePresentKHR = func(queue vk.Queue, info *vk.PresentInfoKHR) (worst vk.Result) {
		if d.rig.counts.presents++; info.SwapchainCount > 1 {
			d.together++
		}
		real.QueuePresentKHR(queue, info)
		results := unsafe.Slice(info.PResults, info.SwapchainCount)
		for i, chain := range unsafe.Slice(info.PSwapchains, info.SwapchainCount) {
			p := d.bySwapchain[chain]
			p.presents++
			if results[i] = p.present(p.presents); results[i] != vk.Success && worst >= 0 {
				worst = results[i]
			}
		}
		return worst
	}
}

func (d *desk) run(options RunOptions) error {
	r := d.rig
	ctx, cancel := context.WithTimeout(r.t.Context(), time.Minute) // only so that a fault in the loop cannot hang the tests
	defer cancel()
	err := r.instance.Run(ctx, r.graph, d, options)
	if ctx.Err() != nil {
		r.t.Errorf("the run did not end: %v", d.panes)
	}
	for title, p := range d.panes {
		if p.opened != p.closed {
			r.t.Errorf("%s was opened %d times, and closed %d times", title, p.opened, p.closed)
		}
	}
	return err
}

func (d *desk) mustRun(options RunOptions) {
	d.rig.t.Helper()
	if err := d.run(options); err != nil {
		d.rig.t.Fatal(err)
	}
}

func (d *desk) resize(title, width, height string) func(*Input) bool {
	return do(func(*Input) {
		if out, err := screen.Do("search", "--onlyvisible", "--name", "^"+title+"$", "windowsize", "%1", width, height); err != nil {
			d.rig.t.Errorf("%v: %s", err, out)
		}
	})
}

// goesOn is a step that waits until a window has shown five more frames.
func (p *pane) goesOn() func(*Input) bool {
	until := 0
	return func(*Input) bool {
		until = cmp.Or(until, p.presents+5)
		return p.presents >= until
	}
}

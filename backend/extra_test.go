package backend

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"
	"unsafe"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

const sideWindow = "windows: {side: {size: [40, 30], position: [400, 0]}}\n"

// twoWindows shows countingScene's picture in both.
var twoWindows = sideWindow + strings.Replace(countingScene, "  - present", "  - blit: {from: sum, to: side}\n  - present", 1)

const twoColors = sideWindow + "passes: [{clear: {color: '#336699'}}, {clear: {image: side, color: '#00ff00'}}, present]\n"

var lime = [3]uint8{0, 255, 0}

func TestEachWindowRecoversAlone(t *testing.T) {
	const frames = 16
	for name, c := range map[string]struct {
		inject                       func(*pane)
		surfaces, swapchains, missed int
	}{
		"nothing":              {func(*pane) {}, 1, 1, 0},
		"acquire out of date":  {func(p *pane) { p.acquire = at(6, vk.ErrorOutOfDateKHR) }, 1, 2, 1},
		"present out of date":  {func(p *pane) { p.present = at(6, vk.ErrorOutOfDateKHR) }, 1, 2, 0},
		"acquire suboptimal":   {func(p *pane) { p.acquire = at(6, vk.SuboptimalKHR) }, 1, 2, 0},
		"always suboptimal":    {func(p *pane) { p.present = from(1, 99, vk.SuboptimalKHR) }, 1, 2, 0},
		"timeout":              {func(p *pane) { p.acquire = from(3, 9, vk.Timeout) }, 1, 1, 7},
		"acquire surface lost": {func(p *pane) { p.acquire = at(6, vk.ErrorSurfaceLostKHR) }, 2, 2, 1},
		"present surface lost": {func(p *pane) { p.present = at(6, vk.ErrorSurfaceLostKHR) }, 2, 2, 0},
		"creation fails":       {func(p *pane) { p.create = at(1, vk.ErrorInitializationFailed) }, 1, 1, 1},
	} {
		for _, titles := range [][2]string{{"side", "rig"}, {"rig", "side"}} {
			t.Run(name+" in "+titles[0], func(t *testing.T) {
				d := newDesk(t, twoWindows)
				hit, spared, last := d.pane(titles[0]), d.pane(titles[1]), [3]uint8{frames, 0x66, 0}
				c.inject(hit)
				d.rig.script = func(state *Input) {
					if state.Closed = spared.presents == frames; state.Closed {
						for tries := 0; (screen.Pixel(10, 10) != last || screen.Pixel(410, 10) != last) && tries < 500; tries++ {
							d.rig.window.Poll(10 * time.Millisecond)
						}
						if left, right := screen.Pixel(10, 10), screen.Pixel(410, 10); left != last || right != last {
							t.Errorf("the windows show %v and %v, want %v", left, right, last)
						}
					}
				}
				d.mustRun(RunOptions{})
				if hit.surfaces != c.surfaces || hit.swapchains != c.swapchains || hit.presents != frames-c.missed || spared.surfaces != 1 || spared.swapchains != 1 {
					t.Errorf("got %v", d.panes)
				}
				if d.rig.counts.presents != frames || d.together != hit.presents || d.rig.log.Len() > 0 {
					t.Errorf("%d presents, %d of them of both windows; the log has %q", d.rig.counts.presents, d.together, &d.rig.log)
				}
			})
		}
	}
}

func TestOnePresentGivesTwoResults(t *testing.T) {
	d := newDesk(t, twoColors)
	main, side := d.main(), d.pane("side")
	main.present, side.present = at(3, vk.SuboptimalKHR), at(3, vk.ErrorSurfaceLostKHR)
	if d.mustRun(RunOptions{Frames: 6}); main.surfaces != 1 || main.swapchains != 2 || side.surfaces != 2 || side.swapchains != 2 {
		t.Errorf("got %v", d.panes)
	}
}

func TestALostDeviceRebuildsEveryWindow(t *testing.T) {
	d := newDesk(t, twoColors)
	d.pane("side").present = at(3, vk.ErrorDeviceLost)
	d.rig.steps(func(*Input) bool { return d.rig.counts.devices == 2 }, d.main().goesOn(), shows(10, 10, steel), shows(410, 10, lime))
	if d.mustRun(RunOptions{}); d.main().swapchains != 2 || d.pane("side").swapchains != 2 {
		t.Errorf("got %v", d.panes)
	}
}

func TestNoFrameWaitsTwiceForASlowWindow(t *testing.T) {
	d := newDesk(t, twoColors)
	side := d.pane("side")
	side.acquire = from(1, math.MaxInt, vk.Timeout)
	ordered := 0 // frames that are followed by a barrier for the stand-in that nothing shows
	d.rig.wrap = func(table *api.Device) {
		submit := table.QueueSubmit
		table.QueueSubmit = func(queue vk.Queue, n uint32, info *vk.SubmitInfo, fence vk.Fence) vk.Result {
			if info.CommandBufferCount == 2 {
				ordered++
			}
			return submit(queue, n, info, fence)
		}
	}
	if d.mustRun(RunOptions{Frames: 10}); side.waits != 1 || side.acquires != 10 || d.main().presents != 10 || ordered != 10 {
		t.Errorf("%d waits for it, %d frames with a barrier; %v", side.waits, ordered, d.panes)
	}
}

func TestAWindowBeyondRepairIsGivenUp(t *testing.T) {
	d := newDesk(t, twoColors)
	main, side := d.main(), d.pane("side")
	side.acquire, main.present = at(3, vk.ErrorOutOfHostMemory), at(9, vk.ErrorOutOfHostMemory)
	err := d.run(RunOptions{})
	if err == nil || !strings.Contains(err.Error(), "OUT_OF_HOST") || main.presents != 9 || !strings.Contains(d.rig.log.String(), "the window side cannot be drawn to") {
		t.Errorf("got %v, with %v and the log %q", err, d.panes, &d.rig.log)
	}
}

func TestResizeMinimiseAndCloseOneWindow(t *testing.T) {
	d := newDesk(t, sideWindow+`
images: {depth: {format: d32_sfloat, follows: side}}
passes:
  - clear: {color: "#336699"}
  - draw:
      color: side
      depth: depth
      fragment: |
        layout(binding = 0) uniform Frame { vec2 size; vec2 resolution; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(size / 255, resolution.x / 255, 1); }
      uniforms: {size: target_size}
  - present
`)
	main, side, acquires := d.main(), d.pane("side"), 0
	hold := func(p *pane) func(*Input) bool { return do(func(*Input) { acquires = p.acquires }) }
	held := func(p *pane) func(*Input) bool {
		return do(func(*Input) {
			if p.acquires != acquires {
				t.Errorf("%d acquires from a window that has no pixels", p.acquires-acquires)
			}
		})
	}
	d.rig.steps(shows(10, 10, steel), shows(439, 29, [3]uint8{40, 30, 96}),
		d.resize("side", "70", "50"), shows(469, 49, [3]uint8{70, 50, 96}),
		do(func(*Input) { side.minimised = true }), hold(side), main.goesOn(),
		d.resize("rig", "120", "64"), shows(119, 10, steel), held(side),
		do(func(*Input) { side.minimised, main.minimised = false, true }), hold(main), shows(469, 49, [3]uint8{70, 50, 120}), side.goesOn(), held(main),
		do(func(*Input) { side.closedByUser, main.minimised = true, false }), main.goesOn(), shows(410, 10, [3]uint8{}))
	// Each gets a swapchain at the start, for its own resize, and when it is restored.
	if d.mustRun(RunOptions{FPS: 500}); main.swapchains != 3 || side.swapchains != 3 || d.rig.log.Len() > 0 {
		t.Errorf("got %v, and the log %q", d.panes, &d.rig.log)
	}
}

func TestReloadsAddAndDropWindows(t *testing.T) {
	d, reloads := newDesk(t, countingScene), make(chan *graph.Graph, 1)
	send := func(text string) func(*Input) bool {
		g := load(t, text)
		return do(func(*Input) { reloads <- g })
	}
	counts := func(x int) func(*Input) bool { // the state has outlived every reload
		return func(*Input) bool { return screen.Pixel(x, 10)[1] == 0x66 && screen.Pixel(x, 10)[0] >= 5 }
	}
	side, black, moved := d.pane("side"), [3]uint8{}, strings.Replace(twoWindows, "400", "500", 1)
	d.rig.steps(counts(10), send(twoWindows), counts(410),
		send(moved), counts(510), shows(410, 10, black),
		do(func(*Input) { side.closedByUser = true }), shows(510, 10, black),
		send(moved), func(*Input) bool { return strings.Count(d.rig.log.String(), "reloaded") == 3 && side.opened == 1 },
		send(twoWindows), counts(410),
		send(countingScene), shows(410, 10, black), d.main().goesOn(), counts(10))
	if d.mustRun(RunOptions{Reload: reloads, FPS: 500}); side.opened != 2 || side.swapchains != 2 || d.rig.counts.devices != 1 {
		t.Errorf("opened %d times; %v", side.opened, d.panes)
	}
}

func TestAReloadThatCannotBeBuiltLeavesEveryWindowRunning(t *testing.T) {
	d, reloads := newDesk(t, twoColors), make(chan *graph.Graph, 1)
	d.rig.wrap = func(table *api.Device) {
		create := table.CreateImage
		table.CreateImage = func(device vk.Device, info *vk.ImageCreateInfo, allocator unsafe.Pointer, image *vk.Image) vk.Result {
			if info.Extent.Width == 4 { // only the reloaded scene has such an image
				return vk.ErrorOutOfDeviceMemory
			}
			return create(device, info, allocator, image)
		}
	}
	next := load(t, twoWindows)
	d.rig.steps(shows(410, 10, lime), do(func(*Input) { reloads <- next }),
		func(*Input) bool { return strings.Contains(d.rig.log.String(), "the last good scene keeps running") }, d.pane("side").goesOn(), shows(410, 10, lime))
	d.mustRun(RunOptions{Reload: reloads, FPS: 500})
}

func TestAKeyComesUpWhenItsWindowCloses(t *testing.T) {
	d := newDesk(t, sideWindow+`
passes:
  - clear: {image: side, color: "#00ff00"}
  - draw:
      color: swapchain
      uniforms: {held: 'key("alt")'}
      fragment: |
        layout(binding = 0) uniform U { float held; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(held, 0, 1, 1); }
  - present
`)
	defer user("keyup alt")(nil)
	d.rig.steps(shows(410, 10, lime), user("mousemove 410 10 search --onlyvisible --name ^side$ windowfocus keydown --window 0 alt"), shows(10, 10, [3]uint8{255, 0, 255}),
		do(func(*Input) { d.pane("side").closedByUser = true }), shows(10, 10, [3]uint8{0, 0, 255}))
	d.mustRun(RunOptions{FPS: 500})
}

func TestARecordingKeepsEveryWindowsSize(t *testing.T) {
	d := newDesk(t, twoColors)
	var take strings.Builder
	d.rig.steps(shows(410, 10, lime), d.resize("side", "70", "50"), shows(469, 49, lime), d.main().goesOn())
	d.mustRun(RunOptions{FPS: 500, Record: &take})
	if text := take.String(); strings.Count(text, "windows:") != 1 || !strings.Contains(text, ", windows: {side: [70, 50]}}") {
		t.Errorf("the recording is\n%s", text)
	}
	if want := fmt.Sprintf("--frames %d ", d.rig.counts.presents); !strings.Contains(d.rig.log.String(), want) {
		t.Errorf("no %q in %q", want, &d.rig.log)
	}
}

func TestAPauseHoldsEveryWindow(t *testing.T) {
	d := newDesk(t, twoWindows)
	var held [3]uint8
	both := func(x, y int) func(*Input) bool {
		return func(*Input) bool { return screen.Pixel(10, 10) == held && screen.Pixel(x, y) == held }
	}
	d.rig.steps(d.main().goesOn(), do(func(s *Input) { s.Pause, held = true, [3]uint8{uint8(d.main().presents + 1), 0x66, 0} }), both(410, 10),
		d.resize("side", "70", "50"), both(469, 49),
		do(func(s *Input) { s.Step, held[0] = true, held[0]+1 }), both(469, 49))
	d.mustRun(RunOptions{})
}

func TestSeveralWindowsCostNothingInASteadyState(t *testing.T) {
	const warmUp, frames = 20, 100
	d := newDesk(t, twoWindows)
	var before, after counts
	var start, end runtime.MemStats
	d.rig.script = func(*Input) {
		switch d.rig.counts.presents {
		case warmUp:
			before = d.rig.counts
			runtime.ReadMemStats(&start)
		case warmUp + frames:
			runtime.ReadMemStats(&end)
			after = d.rig.counts
		}
	}
	d.mustRun(RunOptions{Frames: warmUp + frames})
	if allocations := end.Mallocs - start.Mallocs; allocations >= frames/4 || after.recordings != before.recordings || after.idleWaits != before.idleWaits {
		t.Errorf("%d Go allocations; before %+v, after %+v", allocations, before, after)
	}
}

func TestAWindowThatOpensNoOthersShowsTheMainImage(t *testing.T) {
	r := newRig(t, twoColors)
	r.steps(shows(10, 10, steel))
	if r.mustRun(RunOptions{}); !strings.Contains(r.log.String(), "the window side cannot be drawn to") {
		t.Errorf("the log has %q", &r.log)
	}
}

// During a pause no Vulkan call could fail, so only the window system can tell.
func TestAPausedRunEndsWhenAnotherProgramDestroysItsWindow(t *testing.T) {
	r := newRig(t, "passes: [{clear: {color: '#336699'}}, present]\n")
	polls := 0
	settled := func(*Input) bool {
		polls++
		return polls > 20
	}
	destroy := do(func(*Input) {
		if out, err := screen.Do("search", "--onlyvisible", "--name", "^rig$", "windowclose"); err != nil {
			t.Errorf("%v: %s", err, out)
		}
	})
	never := func(*Input) bool { return false }
	r.steps(shows(10, 10, steel), do(func(state *Input) { state.Pause = true }), settled, destroy, never)
	err := r.run(RunOptions{})
	if _, unsupported := errors.AsType[*UnsupportedError](err); !unsupported || !strings.Contains(err.Error(), "the window is gone") {
		t.Errorf("the run ended with %v", err)
	}
}

func TestAWindowThatAnotherProgramDestroysStopsNoOther(t *testing.T) {
	for title, other := range map[string]string{"side": "rig", "rig": "side"} {
		t.Run(title, func(t *testing.T) {
			d := newDesk(t, twoColors)
			hit := d.pane(title)
			destroy := do(func(*Input) {
				if out, err := screen.Do("search", "--onlyvisible", "--name", "^"+title+"$", "windowclose"); err != nil {
					t.Errorf("%v: %s", err, out)
				}
				hit.acquire = at(hit.acquires+1, vk.ErrorSurfaceLostKHR)
			})
			d.rig.steps(shows(10, 10, steel), shows(410, 10, lime), destroy,
				func(*Input) bool { return strings.Contains(d.rig.log.String(), "the window is gone") }, d.pane(other).goesOn())
			if d.mustRun(RunOptions{FPS: 500}); d.rig.counts.devices != 1 || d.pane(other).swapchains != 1 {
				t.Errorf("%d devices; %v", d.rig.counts.devices, d.panes)
			}
		})
	}
}

// Package loop runs a graph in a window. It joins record, which makes the command buffers, to present, which shows them.
//
// Each turn of the loop takes a reloaded graph if one is ready, builds again whatever is out of date, presents
// a frame and polls the window. In a steady state it allocates nothing and never waits for the device to be idle.
//
// There is one way to build: negotiate a swapchain, compile the graph for it, and let the new plan take over
// from the old. The start, a resize, a reload, a pause and a lost surface or device differ only in what is
// missing beforehand.
//
// A plan draws straight to the swapchain's images if it can. If the surface lacks a usage or the format that it
// needs, it draws to a stand-in image, which is then drawn to the swapchain. A pause and a screenshot use a
// stand-in too, since a presented image cannot be read or shown again.
package loop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"runtime"
	"slices"
	"time"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/backend/internal/record"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/stats"
	"github.com/vkrun/vkrun/internal/vk"
)

const (
	idleWait      = 10 * time.Millisecond // between polls during a pause
	minimisedWait = 50 * time.Millisecond
	// patience is how long a frame may go on after the run has been told to end.
	patience = 2 * time.Second

	deviceLossesAllowed = 2 // within deviceLossPeriod
	deviceLossPeriod    = time.Minute
)

// Options is backend.RunOptions, which explains each.
type Options struct {
	Frames     int
	FPS        float64
	Reload     <-chan *graph.Graph
	Screenshot func(*image.NRGBA)
	Stats      *stats.Run
}

// loop is one run in a window.
type loop struct {
	ctx      context.Context
	options  Options
	messages *device.Messenger
	window   Window
	input    Input
	clock    clock
	builder  builder

	reloading chan reload  // not nil while a graph is being readied
	lastGood  *graph.Graph // not nil from the switch to a reloaded graph until that has been built

	buffers      []vk.CommandBuffer // of the frame being submitted; a field, so that a frame allocates nothing
	shown        int                // frames
	exposed      bool               // the window must be drawn again, even during a pause
	screenshot   bool               // one has been asked for, and is not taken yet
	wantsStandIn bool               // the last build was told to use a stand-in
	deviceLosses []time.Time
	yielded      time.Time
	ending       time.Time // when a wait first saw that the run should end
}

// Run shows a graph in a window until that is closed, ctx ends or enough frames are presented.
func Run(ctx context.Context, chooser *choose.Chooser, g *graph.Graph, window Window, options Options) error {
	l := &loop{ctx: ctx, options: options, messages: chooser.Instance.Messages, window: window, clock: clock{fps: options.FPS, stats: options.Stats}}
	l.builder = builder{chooser: chooser, graph: g, reloads: options.Reload != nil, options: record.Options{GiveUp: l.stuck, Stats: options.Stats},
		output: output{surface: present.NewSurface(chooser.Instance, window.Surface, options.Stats)}, warned: map[string]bool{}}
	window.Show(g.Scene().Window)
	var err error
	for l.poll(0); err == nil && !l.over() && (options.Frames == 0 || l.shown < options.Frames); {
		if err = l.turn(); err != nil {
			err = l.recover(err)
		}
	}
	l.awaitReload()
	l.builder.close()
	if errors.Is(err, device.ErrAbandoned) {
		return err
	}
	return cmp.Or(err, l.messages.TakeError())
}

func (l *loop) surface() *present.Surface { return l.builder.output.surface }

func (l *loop) over() bool { return l.input.Closed || l.ctx.Err() != nil }

// stuck serves the window's events during a long wait, and reports whether the run should have ended some time ago.
func (l *loop) stuck() bool {
	if l.poll(0); !l.over() {
		return false
	}
	if l.ending.IsZero() {
		l.ending = time.Now()
	}
	return time.Since(l.ending) > patience
}

func (l *loop) poll(wait time.Duration) {
	l.input = l.window.Poll(wait)
	l.clock.control(&l.input)
	l.exposed = l.exposed || l.input.Exposed
	l.screenshot = l.screenshot || l.input.Screenshot && l.options.Screenshot != nil
}

// turn is one time round the loop.
func (l *loop) turn() error {
	l.takeReload()
	if ready, err := l.refresh(); err != nil || !ready {
		if l.clock.last = (time.Time{}); err == nil {
			l.poll(minimisedWait)
		}
		return err
	}
	advance := !l.clock.held() || l.builder.prepared.FramesRun() == 0
	wait := idleWait
	if advance || l.exposed {
		wait = 0
	}
	if advance && l.options.FPS > 0 {
		wait = min(max(time.Until(l.clock.due), 0), idleWait)
	}
	if wait == 0 {
		if err := l.present(advance); err != nil {
			return err
		}
	}
	if err := l.takeScreenshot(); err != nil {
		return err
	}
	l.poll(wait)
	l.yield()
	return nil
}

// yield keeps the Go runtime from preempting the loop, as it does any goroutine that runs for 10 ms.
// After each preemption the runtime's monitor thread wakes some fifty times, which takes a core from a CPU driver.
func (l *loop) yield() {
	const period = 7 * time.Millisecond
	if l.clock.last.Sub(l.yielded) > period {
		l.yielded = l.clock.last
		runtime.Gosched()
	}
}

// refresh builds what is out of date, and reports whether there is anything to draw to.
func (l *loop) refresh() (bool, error) {
	surface := l.surface()
	surface.SetSize(vk.Extent2D{Width: uint32(l.input.Width), Height: uint32(l.input.Height)})
	if l.input.Width == 0 || l.input.Height == 0 {
		return false, nil
	}
	wantsStandIn := l.clock.paused || l.screenshot
	if surface.Stale() == "" && wantsStandIn == l.wantsStandIn {
		return true, nil
	}
	if built, err := l.builder.build(wantsStandIn, l.clock.held()); err != nil || !built {
		return false, l.revertReload(err)
	}
	l.wantsStandIn = wantsStandIn
	surface.Rebuilt()
	l.finishReload()
	return true, nil
}

// present acquires an image, draws to it and presents it. Without advance, it shows the stand-in's last frame again.
func (l *loop) present(advance bool) error {
	prepared, out := l.builder.prepared, &l.builder.output
	swapchain := out.surface.Swapchain
	index, ok, err := swapchain.Acquire(l.builder.options.GiveUp)
	if !ok {
		return err
	}
	l.buffers = l.buffers[:0]
	waitStage := prepared.WaitStage()
	if advance {
		frame, err := prepared.Next(index, l.clock.tick(&l.input))
		if err != nil {
			return err
		}
		l.buffers = append(l.buffers, frame)
	}
	if out.showStandIn != nil {
		l.buffers, waitStage = append(l.buffers, out.showStandIn[index]), record.StandInWaitStage
	}
	if err := swapchain.Submit(l.buffers, waitStage); err != nil {
		return err
	}
	if advance {
		prepared.Submitted()
	}
	if err := swapchain.Present(); err != nil {
		return err
	}
	if l.exposed = false; advance {
		l.shown++
	}
	return out.surface.Presented(l.clock.last, l.builder.graph.Scene().Swapchain.OnSuboptimal == "ignore")
}

func (l *loop) takeScreenshot() error {
	prepared := l.builder.prepared
	if !l.screenshot || l.builder.output.showStandIn == nil || prepared.FramesRun() == 0 {
		return nil
	}
	l.screenshot = false
	pixels, err := prepared.ReadStandIn()
	if err == nil {
		l.options.Screenshot(pixels.Picture())
	}
	return err
}

// recover gets ready for another build after an error. It returns an error if the run cannot go on.
func (l *loop) recover(err error) error {
	switch present.CauseOf(err) {
	case "":
		return err
	case present.CauseDeviceLost:
		return l.recoverDevice(err)
	case present.CauseSurfaceLost:
		l.awaitReload() // the new surface may need a new device
		if err := l.surface().Drop(l.builder.options.GiveUp); err != nil {
			return l.recover(err)
		}
	}
	wait, err := l.surface().Failed(err)
	if err == nil {
		l.poll(wait)
	}
	return err
}

func (l *loop) recoverDevice(err error) error {
	now := time.Now()
	l.deviceLosses = append(slices.DeleteFunc(l.deviceLosses, func(at time.Time) bool { return now.Sub(at) > deviceLossPeriod }), now)
	if len(l.deviceLosses) > deviceLossesAllowed {
		return fmt.Errorf("for the third time within a minute, %w", device.ExplainLoss(err))
	}
	l.messages.Warnf("the device was lost (%v); starting again from the first frame", err)
	l.restart(present.CauseDeviceLost)
	return nil
}

// restart drops the device. All persistent contents go with it, so frames count from 0 again.
func (l *loop) restart(cause present.Cause) {
	l.awaitReload()
	l.builder.dropDevice()
	l.surface().MarkStale(cause)
	l.clock.frame = 0
}

package backend

import (
	"cmp"
	"context"
	"errors"
	"image"
	"runtime"
	"time"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/expression"
	"github.com/vkrun/vkrun/internal/input"
	"github.com/vkrun/vkrun/internal/stats"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

const (
	idleWait      = 10 * time.Millisecond // between polls during a pause
	minimisedWait = 50 * time.Millisecond
	// patience is how long a frame may go on after the run has been told to end.
	patience = 2 * time.Second
)

// Window is what Run draws to. Package window has the one that there is.
type Window interface {
	Show(spec.Window)
	Poll(wait time.Duration) input.State
	Surface(instance uintptr) (uint64, error)
}

// RunOptions is how a graph is run in a window.
type RunOptions struct {
	Frames     int                 // stop after presenting this many; 0 for no limit
	FPS        float64             // the most frames a second; 0 for no limit
	Reload     <-chan *graph.Graph // graphs to switch to; the window, time and unchanged state carry on
	Screenshot func(*image.NRGBA)  // takes the picture when F12 is pressed
	Stats      *stats.Run          // for vkrun's own commands
}

// loop is one run in a window.
type loop struct {
	presenter
	recovery
	ctx     context.Context
	options RunOptions
	input   input.State
	size    vk.Extent2D // the framebuffer's, when the last build began
	ending  time.Time

	reloading chan reload // non-nil while a graph is being readied
	previous  *graph.Graph

	inputs          expression.Inputs
	frame, shown    int
	yielded         time.Time
	last, due       time.Time
	paused          bool
	steps           int  // frames to run while paused
	redraw, capture bool // show the stand-in again; take a screenshot of it
	asked           bool // the last build was asked for a stand-in
}

// Run shows a graph in a window until that is closed, ctx ends or enough frames are presented.
// The instance must have been made with Options.Window.
func (i *Instance) Run(ctx context.Context, g *graph.Graph, window Window, options RunOptions) error {
	l := &loop{ctx: ctx, options: options}
	l.presenter = presenter{instance: i, window: window, graph: g, reloads: options.Reload != nil, stats: options.Stats, giveUp: l.stuck, warned: map[string]bool{}}
	l.stale = causeStart
	window.Show(g.Scene().Window)
	var err error
	for l.poll(0); err == nil && !l.over() && (options.Frames == 0 || l.shown < options.Frames); {
		if err = l.turn(); err != nil {
			err = l.recover(err)
		}
	}
	l.pauseReload()
	l.close()
	if errors.Is(err, ErrAbandoned) {
		return err
	}
	return cmp.Or(err, i.messages.takeError())
}

func (l *loop) over() bool { return l.input.Closed || l.ctx.Err() != nil }

// stuck serves events during a long wait, and reports whether the run should have ended some time ago.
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
	in := &l.input
	if in.Pause || in.Step && !l.paused {
		l.paused, l.last = !l.paused, time.Time{}
		l.steps = int(bool32(l.paused)) // a pause holds the next frame, the first that is drawn to a stand-in
	} else if in.Step {
		l.steps++
	}
	l.redraw = l.redraw || in.Exposed
	l.capture = l.capture || in.Screenshot && l.options.Screenshot != nil
}

// turn is one time round the loop. In a steady state it allocates nothing, records nothing and never waits for idle.
func (l *loop) turn() error {
	l.takeReload()
	if ready, err := l.refresh(); err != nil || !ready {
		if l.last = (time.Time{}); err == nil {
			l.poll(minimisedWait)
		}
		return err
	}
	advance := !l.paused || l.steps > 0 || l.stage.ran == 0
	wait := idleWait
	if advance || l.redraw {
		wait = 0
	}
	if advance && l.options.FPS > 0 {
		wait = min(max(time.Until(l.due), 0), idleWait)
	}
	if wait == 0 {
		if err := l.present(advance); err != nil {
			return err
		}
	}
	if err := l.screenshot(); err != nil {
		return err
	}
	l.poll(wait)
	l.yield()
	return nil
}

// yield keeps the Go runtime from preempting the loop, as it does any goroutine that runs for 10 ms.
// After each preemption its monitor thread wakes some fifty times, which takes a core from a CPU driver.
func (l *loop) yield() {
	const period = 7 * time.Millisecond
	if l.last.Sub(l.yielded) > period {
		l.yielded = l.last
		runtime.Gosched()
	}
}

// refresh rebuilds what is out of date, and reports whether there is anything to draw to.
func (l *loop) refresh() (bool, error) {
	size := vk.Extent2D{Width: uint32(l.input.Width), Height: uint32(l.input.Height)}
	if size != l.size && l.swapchain != nil && size != l.swapchain.extent { // often no result code says so
		l.stale = cmp.Or(l.stale, causeResized)
	}
	if l.size = size; size.Width == 0 || size.Height == 0 {
		return false, nil
	}
	needsStandIn := l.paused || l.capture
	if l.stale == "" && needsStandIn == l.asked {
		return true, nil
	}
	built, err := l.build(request{framebuffer: size, newSwapchain: l.stale != "" && l.stale != causeReloaded,
		standIn: needsStandIn, replay: l.paused && l.steps == 0})
	if err != nil || !built {
		return false, l.revertReload(err)
	}
	l.asked = needsStandIn
	l.rebuilt()
	return true, nil
}

// present acquires an image, draws to it and presents it. Without advance, it shows the stand-in's last frame again.
func (l *loop) present(advance bool) error {
	chain := l.swapchain
	acquired, err := chain.acquire(l.giveUp)
	if err != nil || acquired == vk.Timeout || acquired == vk.NotReady {
		return err
	}
	var buffers uint32
	waitStage := l.stage.plan.Frame(l.stage.ran).WaitStage
	if advance {
		if chain.buffers[0], err = l.stage.next(int(chain.index), l.tick()); err != nil {
			return err
		}
		buffers++
	}
	if l.standIn != nil {
		chain.buffers[buffers], waitStage = l.standIn[chain.index], colorWrite.Stage
		buffers++
	}
	if err := chain.submit(buffers, waitStage); err != nil {
		return err
	}
	if advance {
		l.stage.submitted()
	}
	presented, err := chain.show()
	if err != nil {
		return err
	}
	if l.redraw = false; advance {
		l.shown++
	}
	return l.presented(acquired == vk.SuboptimalKHR || presented == vk.SuboptimalKHR)
}

// tick moves the clock on by a frame. It stands still during a pause, but for a step.
func (l *loop) tick() *expression.Inputs {
	now, in := time.Now(), &l.inputs
	period := time.Duration(float64(time.Second) / cmp.Or(l.options.FPS, DefaultFPS))
	switch {
	case l.paused && l.steps == 0 && l.frame > 0: // the picture has to be made again, as after a resize
		in.Delta = 0
		return in
	case l.paused || l.last.IsZero():
		if in.Delta = period.Seconds(); l.stats != nil {
			l.stats.UntimedFrame()
		}
	default:
		in.Delta = now.Sub(l.last).Seconds()
		if l.stats != nil {
			l.stats.Frame(now.Sub(l.last))
		}
	}
	if l.due = l.due.Add(period); l.due.Before(now) {
		l.due = now.Add(period)
	}
	if l.frame > 0 {
		in.Time += in.Delta
	}
	in.Frame, in.Mouse, in.MouseDrag, in.MouseDown = float64(l.frame), l.input.Mouse, l.input.Drag, float64(bool32(l.input.MouseDown))
	l.frame, l.steps, l.last = l.frame+1, max(l.steps-1, 0), now
	return in
}

func (l *loop) screenshot() error {
	if !l.capture || l.standIn == nil || l.stage.ran == 0 {
		return nil
	}
	l.capture = false
	pixels, err := l.stage.readStandIn()
	if err == nil {
		l.options.Screenshot(pixels.Picture())
	}
	return err
}

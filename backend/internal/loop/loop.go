// Package loop runs a graph in a window. It joins record, which makes the command buffers, to present, which shows them.
//
// Each turn of the loop serves the panel, takes new params or a reloaded graph if one is ready, builds again whatever is
// out of date, presents a frame and polls the window. In a steady state it allocates nothing and never waits for the device to be idle.
//
// There is one way to build: negotiate a swapchain, compile the graph for it, and let the new plan take over
// from the old. The start, a resize, a reload, a pause and a lost surface or device differ only in what is
// missing beforehand.
//
// A plan draws straight to the swapchain's images if it can. If the surface lacks a usage or the format that it
// needs, it draws to a stand-in image, which is then drawn to the swapchain. A pause and a screenshot use a
// stand-in too, since a presented image cannot be read or shown again.
//
// With several windows, each has a stand-in. The frame then depends on no swapchain, so it runs as long as any
// window gives an image, and the command buffers are as many as the sum of the image counts, not their product.
package loop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/backend/internal/record"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/live/panel"
	"github.com/vkrun/vkrun/internal/live/play"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/internal/live/tune"
	"github.com/vkrun/vkrun/spec"
)

const (
	idleWait      = 10 * time.Millisecond // between polls during a pause
	minimisedWait = 50 * time.Millisecond
	// longFrame is when events stop waiting for the frame's end. Only a poll between frames can draw during a drag.
	longFrame = 250 * time.Millisecond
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
	Problems   <-chan spec.Diagnostics
	Print      func(yaml string)
	Record     io.Writer
	PlayInput  bool
}

// wish is what a build is for, beside the graph and the windows.
type wish struct {
	standIn bool
	times   *stats.Run
	kept    panel.Choice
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
	scene    sceneInput
	ui       ui
	reloader reloader

	buffers       []vk.CommandBuffer // of the frame being submitted; a field, so that a frame allocates nothing
	acquired      []*output          // the windows that have given an image for it
	presenter     present.Presenter
	shown         int  // frames
	exposed       bool // the windows must be drawn again, even during a pause
	screenshot    bool // one has been asked for, and is not taken yet
	built         wish // what the last build was for
	redraw        bool // the paused frame must run again
	deviceLosses  []time.Time
	yielded       time.Time
	betweenFrames bool      // the loop is in the poll that ends a turn
	err           error     // what has ended the run
	ending        time.Time // when a wait first saw that the run should end
}

// Run shows a graph in a window until that is closed, ctx ends or enough frames are presented.
func Run(ctx context.Context, chooser *choose.Chooser, g *graph.Graph, window Window, options Options) error {
	l := &loop{
		ctx:      ctx,
		options:  options,
		messages: chooser.Instance.Messages,
		window:   window,
		clock:    clock{fps: options.FPS, stats: options.Stats},
	}
	l.builder = builder{
		chooser: chooser,
		graph:   g,
		options: record.Options{GiveUp: l.stuck},
		outputs: []*output{{name: mainImage, surface: present.NewSurface(chooser.Instance, window.Surface, options.Stats)}},
		warned:  map[string]bool{},
	}
	l.reloader = reloader{running: tune.New(g), saves: options.Reload}
	l.ui.controlsStale = true
	l.ui.panel.Show(len(g.Scene().Controls) > 0)
	if options.PlayInput {
		l.scene.script.Entries = play.ForWindow(g.Scene())
	}
	if options.Record != nil {
		l.scene.recorder = play.NewRecorder(options.Record)
		l.scene.recorder.Set(l.reloader.running.Since(nil))
	}
	l.showWindows()
	window.WhileBlocked(l.drawWhileBlocked)
	defer window.WhileBlocked(nil)
	l.poll(0)
	for !l.finished() {
		l.turn()
	}
	l.close()
	l.err = cmp.Or(l.err, l.endRecording())
	if errors.Is(l.err, device.ErrAbandoned) {
		return l.err
	}
	return cmp.Or(l.err, l.messages.TakeError())
}

func (l *loop) endRecording() error {
	r := l.scene.recorder
	if r == nil {
		return nil
	}
	if r.Ended != "" {
		l.messages.Warnf("the recording ends after %d frames, because %s", r.Frames, r.Ended)
	}
	if err := r.Err(); err != nil {
		return fmt.Errorf("%w the recording: %w", files.ErrWrite, err)
	}
	if r.Frames > 0 {
		l.messages.Printf("recorded frames 0 to %d; to render them all, give --frames %d with --input", r.Frames-1, r.Frames)
	}
	return nil
}

func (l *loop) close() {
	l.reloader.await()
	l.builder.dropDevice("")
	for _, out := range l.builder.outputs {
		_ = l.closeWindow(out) // with no swapchain left, there is no wait that could fail
	}
}

func (l *loop) finished() bool {
	return l.err != nil || l.over() || l.options.Frames > 0 && l.shown >= l.options.Frames
}

func (l *loop) over() bool { return l.input.Closed || l.ctx.Err() != nil }

// stuck serves the window's events during a long wait, and reports whether the run should have ended some time ago.
func (l *loop) stuck() bool {
	if time.Since(l.clock.last) > longFrame {
		l.poll(0)
	}
	if !l.over() {
		return false
	}
	if l.ending.IsZero() {
		l.ending = time.Now()
	}
	return time.Since(l.ending) > patience
}

func (l *loop) poll(wait time.Duration) {
	before := l.input
	l.input = l.window.Poll(wait)
	l.clock.control(l.input.Pause, l.input.Step)
	l.routeEvents(&before)
	l.exposed = l.exposed || l.input.Exposed
	l.screenshot = l.screenshot || l.input.Screenshot && l.options.Screenshot != nil
}

// turn is one time round the loop.
func (l *loop) turn() {
	l.servePanel()
	l.takeReload()
	l.err = l.recover(cmp.Or(l.takeParams(), l.closeEnded()))
	if l.err != nil {
		return
	}
	wait, err := l.draw()
	l.err = l.recover(err)
	if l.err != nil {
		return
	}
	l.betweenFrames = true
	l.poll(wait)
	l.betweenFrames = false
	l.yield()
}

// drawWhileBlocked is a turn from inside a poll that does not return. No window may be opened or destroyed there, so reloads wait.
func (l *loop) drawWhileBlocked() {
	if !l.betweenFrames || l.finished() {
		return
	}
	l.betweenFrames = false
	l.poll(0)
	if !l.finished() {
		_, err := l.draw()
		l.err = l.recover(err)
	}
	l.betweenFrames = true
}

// draw presents a frame if one is due, and returns how long to wait for events after it.
func (l *loop) draw() (time.Duration, error) {
	err := l.refresh()
	outputs := l.builder.outputs // only now, since taking a reload back changes them
	if err != nil || !slices.ContainsFunc(outputs, (*output).drawable) {
		l.clock.last = time.Time{}
		return l.waitForWindows(), err
	}
	if l.awaitsScript() {
		return time.Millisecond, nil
	}
	advance := !l.clock.held() || l.builder.prepared.FramesRun() == 0
	wait := idleWait
	if advance || slices.ContainsFunc(outputs, func(out *output) bool { return out.behind && out.drawable() }) {
		wait = 0
	}
	if advance && l.options.FPS > 0 {
		wait = min(max(time.Until(l.clock.due), 0), idleWait)
	}
	if wait == 0 {
		if err := l.present(advance); err != nil {
			return 0, err
		}
	}
	return wait, cmp.Or(l.takeScreenshot(), l.readViewed())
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

// refresh builds what is out of date.
func (l *loop) refresh() error {
	l.followWindows()
	b := &l.builder
	wished := l.wish()
	restarts := l.scene.restart == restartWished
	anyway := wished != l.built || l.redraw || l.steersWhileHeld() || restarts
	if !anyway && !slices.ContainsFunc(b.outputs, (*output).wantsBuild) {
		return nil
	}
	if b.main().surface.Handle == 0 && b.main().buildable() {
		l.reloader.await() // the new surface may need a new device
	}
	b.options.Stats = wished.times
	b.kept = wished.kept
	if restarts && b.prepared != nil {
		b.prepared.Forgotten = true
	}
	if built, err := b.build(wished.standIn, l.clock.held(), anyway); err != nil || !built {
		return l.revertReload(err)
	}
	if restarts {
		l.scene.restart = restartBuilt
	}
	l.built = wished
	l.redraw = false
	l.ui.imagesStale = true
	l.finishReload()
	l.claimKeys()
	l.recordSizes()
	return nil
}

// recordSizes takes them from the plan, since a scene that is valid only at its own size does not follow its windows.
func (l *loop) recordSizes() {
	sizeOf := func(window string) [2]int {
		extent := l.builder.prepared.Plan.Resource(window).Image.Extent
		return [2]int{int(extent.Width), int(extent.Height)}
	}
	l.scene.recorder.Resize(sizeOf(mainImage), l.builder.graph.Scene().Windows, sizeOf)
}

func (l *loop) wish() wish {
	kept, viewsWindow := l.viewed()
	return wish{standIn: l.clock.paused || l.screenshot || viewsWindow, times: l.passTimes(), kept: kept}
}

// isBuilt reports whether some window can show the prepared plan as it is.
func (l *loop) isBuilt() bool {
	return slices.ContainsFunc(l.builder.outputs, func(out *output) bool { return !out.ended() && out.surface.Stale() == "" })
}

func (l *loop) takeScreenshot() error {
	prepared := l.builder.prepared
	if !l.screenshot || !l.built.standIn || prepared.FramesRun() == 0 {
		return nil
	}
	l.screenshot = false
	pixels, err := prepared.ReadStandIn(prepared.Plan.Swapchain)
	if err == nil {
		l.options.Screenshot(pixels.Picture())
	}
	return err
}

// recover starts again after a loss of the device. It returns any other error, and the loss that is one too many.
func (l *loop) recover(err error) error {
	if err == nil || present.CauseOf(err) != present.CauseDeviceLost {
		return err
	}
	now := time.Now()
	recent := slices.DeleteFunc(l.deviceLosses, func(at time.Time) bool { return now.Sub(at) > deviceLossPeriod })
	l.deviceLosses = append(recent, now)
	if len(l.deviceLosses) > deviceLossesAllowed {
		return fmt.Errorf("for the third time within a minute, %w", device.ExplainLoss(err))
	}
	l.messages.Warnf("the device was lost (%v); starting again from the first frame", err)
	l.restart(present.CauseDeviceLost)
	return nil
}

// restart drops the device. All persistent contents go with it, so frames count from 0 again.
func (l *loop) restart(cause present.Cause) {
	l.reloader.await()
	l.builder.dropDevice(cause)
	if l.scene.player.Frame > 0 {
		l.scene.recorder.End("the scene started again on a new device")
	}
	l.scene.player.Frame = 0
}

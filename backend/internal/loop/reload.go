package loop

// Switches a running loop to another graph. The old one keeps running until the new one's pipelines are made.

import (
	"cmp"
	"errors"
	"strings"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/live/tune"
)

// reload is a graph that has been readied.
type reload struct {
	tuning    *tune.Tuning
	ofParams  bool     // it differs by its params, and not by a save
	notes     []string // for the user
	newDevice bool     // it needs more than the device was made with
	err       error
}

// takeReload starts readying a new graph, or switches to one that is ready.
func (l *loop) takeReload() {
	if l.reloading == nil && l.isBuilt() {
		select {
		case g := <-l.options.Reload:
			l.startReload(g)
		default:
		}
	}
	select {
	case ready := <-l.reloading:
		l.reloading = nil
		l.switchTo(ready)
	default:
	}
}

func (l *loop) startReload(g *graph.Graph) {
	if g == nil { // the channel is closed
		l.options.Reload = nil
		return
	}
	base := l.latestTuning()
	l.startReadying(func() (r reload) {
		r.tuning, r.notes = base.Saved(g)
		return r
	})
}

func (l *loop) latestTuning() *tune.Tuning { return cmp.Or(l.nextTuning, l.tuning) }

// startReadying calls next on another goroutine, and readies its graph there.
func (l *loop) startReadying(next func() reload) {
	b := &l.builder
	done := make(chan reload, 1)
	chooser := b.chooser
	pipelines := b.options.Pipelines
	target := b.target()
	format := vk.FormatUndefined
	if swapchain := b.main().surface.Swapchain; swapchain != nil {
		format = swapchain.Settings.Format.Format
	}
	l.reloading = done
	go func() {
		r := next()
		if r.err == nil {
			r.newDevice, r.err = ready(chooser, pipelines, r.tuning.Graph, target, format)
		}
		done <- r
	}()
}

// ready judges a graph and, if the present device can run it, makes its pipelines for a swapchain of that format.
func ready(chooser *choose.Chooser, pipelines *pipeline.Cache, g *graph.Graph, target graph.Target, format vk.Format) (newDevice bool, _ error) {
	d := pipelines.Device
	v, err := chooser.Best(g, target, 0)
	if err == nil && v.Physical != d.Physical { // that one was chosen without the surface, so it may be unable to present
		v, err = chooser.Judge(d.Physical, g, target, 0)
	}
	if err != nil {
		return false, err
	}
	if v.Findings.HasErrors() || !d.Wants.Covers(v.Wants) {
		return true, nil
	}
	if !hasExtraWindows(g) {
		target.Format = format
	}
	compiled, err := chooser.CompileFor(d, g, target)
	if err != nil { // the build will try a stand-in
		return false, nil
	}
	return false, pipelines.Warm(compiled)
}

func (l *loop) switchTo(ready reload) {
	if ready.err != nil {
		l.reportReload(ready.err, ready.ofParams)
		return
	}
	b := &l.builder
	for _, note := range ready.notes {
		l.messages.Warnf("%s", note)
	}
	l.ui.panel.SetNote(strings.Join(ready.notes, "\n"))
	if !choose.SameInstance(b.graph.Scene(), ready.tuning.Graph.Scene()) {
		b.warnOnce("changes under instance take effect when vkrun is started again")
	}
	if ready.tuning.Graph.Prints() && !b.graph.Prints() && !b.options.Pipelines.Device.Instance.Prints {
		b.warnOnce("debugPrintfEXT prints when vkrun is started again, with the validation layer installed")
	}
	if ready.newDevice {
		l.messages.Warnf("the scene needs more than the device was made with; starting again from the first frame")
		l.restart(present.CauseReloaded)
	}
	l.nextTuning = ready.tuning
	l.ofParams = ready.ofParams
	b.graph = ready.tuning.Graph
	for _, out := range b.outputs {
		out.markStale(present.CauseReloaded)
	}
	l.showWindows()
	l.poll(0)
}

// finishReload follows a build that succeeded. If it was of another graph, the old one's pipelines go.
func (l *loop) finishReload() {
	if l.nextTuning == nil {
		return
	}
	l.adopt(l.nextTuning)
	l.builder.options.Pipelines.Sweep()
	l.nextTuning = nil
	if l.ofParams {
		return
	}
	l.scene.player.Past.Forget()
	l.ui.showFailure(nil)
	l.messages.Printf("reloaded %s", l.builder.graph.Scene().File)
	if l.scene.recorder != nil {
		l.builder.warnOnce("the recording goes on, but a replay runs all its frames with the scene as it is then")
	}
}

func (l *loop) reportReload(err error, ofParams bool) {
	if ofParams {
		l.refuseParams(err)
		return
	}
	l.ui.showFailure(err)
	l.messages.Printf("%v\nvkrun: the last good scene keeps running", err)
}

// revertReload goes back to the last good graph if err is the new one's fault, and otherwise returns err.
func (l *loop) revertReload(err error) error {
	if err == nil || l.nextTuning == nil || errors.Is(err, device.ErrAbandoned) || present.CauseOf(err) != "" {
		return err
	}
	l.reportReload(err, l.ofParams)
	l.builder.graph = l.tuning.Graph
	l.nextTuning = nil
	if l.builder.prepared == nil { // the device was made for the graph that failed
		l.restart(present.CauseReloaded)
	}
	l.showWindows()
	return nil
}

// awaitReload waits until the goroutine that readies a graph is done with the device. Its result stays for takeReload.
func (l *loop) awaitReload() {
	if l.reloading != nil {
		l.reloading <- <-l.reloading
	}
}

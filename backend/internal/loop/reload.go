package loop

// Switches a running loop to another graph. The old one keeps running until the new one's pipelines are made.

import (
	"errors"
	"strings"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// takeReload starts readying a newly saved graph, or switches to a change that is ready.
func (l *loop) takeReload() {
	if l.isBuilt() {
		l.takeSave()
	}
	if ready, isReady := l.reloader.takeReady(); isReady {
		l.switchTo(ready)
	}
}

func (l *loop) takeSave() {
	g := l.reloader.takeSave()
	if g == nil {
		return
	}
	base := l.reloader.latest()
	l.startReadying(func() (c change) {
		c.tuning, c.notes = base.Saved(g)
		return c
	})
}

// startReadying calls next on another goroutine, and readies its graph there.
func (l *loop) startReadying(next func() change) {
	b := &l.builder
	chooser := b.chooser
	pipelines := b.options.Pipelines
	target := b.target()
	format := vk.FormatUndefined
	if swapchain := b.main().surface.Swapchain; swapchain != nil {
		format = swapchain.Settings.Format.Format
	}
	l.reloader.start(func() change {
		c := next()
		if c.err == nil {
			c.newDevice, c.err = ready(chooser, pipelines, c.tuning.Graph, target, format)
		}
		return c
	})
}

// ready judges a graph and, if the present device can run it, makes its pipelines for a swapchain of that format.
// It reports whether the graph needs a new device.
func ready(chooser *choose.Chooser, pipelines *pipeline.Cache, g *graph.Graph, target graph.Target, format vk.Format) (bool, error) {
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

func (l *loop) switchTo(ready change) {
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
	l.reloader.unbuilt = &ready
	b.graph = ready.tuning.Graph
	for _, out := range b.outputs {
		out.markStale(present.CauseReloaded)
	}
	l.showWindows()
	l.poll(0)
}

// finishReload follows a build that succeeded. If it was of another graph, the old one's pipelines go.
func (l *loop) finishReload() {
	built := l.reloader.takeUnbuilt()
	if built == nil {
		return
	}
	l.adopt(built.tuning)
	l.builder.options.Pipelines.Sweep()
	if built.ofParams {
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
	isDevicesFault := errors.Is(err, device.ErrAbandoned) || present.CauseOf(err) != ""
	if err == nil || isDevicesFault || l.reloader.unbuilt == nil {
		return err
	}
	failed := l.reloader.takeUnbuilt()
	l.reportReload(err, failed.ofParams)
	l.builder.graph = l.reloader.running.Graph
	if l.builder.prepared == nil { // the device was made for the graph that failed
		l.restart(present.CauseReloaded)
	}
	l.showWindows()
	return nil
}

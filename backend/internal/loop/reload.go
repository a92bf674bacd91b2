package loop

// Switches a running loop to another graph. The old one keeps running until the new one's pipelines are made.

import (
	"cmp"
	"errors"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/vk"
)

// reload is a graph that has been readied.
type reload struct {
	graph     *graph.Graph
	newDevice bool // it needs more than the device was made with
	err       error
}

// takeReload starts readying a new graph, or switches to one that is ready.
func (l *loop) takeReload() {
	if l.reloading == nil && slices.ContainsFunc(l.builder.outputs, func(out *output) bool { return !out.ended() && out.surface.Stale() == "" }) {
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
	b, done := &l.builder, make(chan reload, 1)
	chooser, pipelines, target, format := b.chooser, b.options.Pipelines, b.target(), vk.FormatUndefined
	if swapchain := b.main().surface.Swapchain; swapchain != nil && !hasExtraWindows(g) {
		format = swapchain.Settings.Format.Format
	}
	l.reloading = done
	go func() { done <- ready(chooser, pipelines, g, target, format) }()
}

// ready judges a graph and, if the present device can run it, makes its pipelines for a swapchain of that format.
func ready(chooser *choose.Chooser, pipelines *pipeline.Cache, g *graph.Graph, target graph.Target, format vk.Format) reload {
	d := pipelines.Device
	v, err := chooser.Best(g, target, 0)
	if err == nil && v.Physical != d.Physical { // that one was chosen without the surface, so it may be unable to present
		v, err = chooser.Judge(d.Physical, g, target, 0)
	}
	if err != nil {
		return reload{err: err}
	}
	if v.Findings.HasErrors() || !d.Wants.Covers(v.Wants) {
		return reload{graph: g, newDevice: true}
	}
	target.Format = format
	compiled, err := chooser.CompileFor(d, g, target)
	if err != nil { // the build will try a stand-in
		return reload{graph: g}
	}
	return reload{graph: g, err: pipelines.Warm(compiled)}
}

func (l *loop) switchTo(ready reload) {
	if ready.err != nil {
		l.reportReload(ready.err)
		return
	}
	b := &l.builder
	if !choose.SameInstance(b.graph.Scene(), ready.graph.Scene()) {
		b.warnOnce("changes under instance take effect when vkrun is started again")
	}
	if ready.graph.Prints() && !b.graph.Prints() && !b.options.Pipelines.Device.Instance.Prints {
		b.warnOnce("debugPrintfEXT prints when vkrun is started again, with the validation layer installed")
	}
	if ready.newDevice {
		l.messages.Warnf("the scene needs more than the device was made with; starting again from the first frame")
		l.restart(present.CauseReloaded)
	}
	l.lastGood, b.graph = cmp.Or(l.lastGood, b.graph), ready.graph
	for _, out := range b.outputs {
		out.markStale(present.CauseReloaded)
	}
	l.showWindows()
	l.poll(0)
}

// finishReload follows a build that succeeded. If it was of a reloaded graph, the old one's pipelines go.
func (l *loop) finishReload() {
	if l.lastGood != nil {
		l.lastGood = nil
		l.clock.past.Forget()
		l.builder.options.Pipelines.Sweep()
		l.messages.Printf("reloaded %s", l.builder.graph.Scene().File)
	}
}

func (l *loop) reportReload(err error) {
	l.messages.Printf("%v\nvkrun: the last good scene keeps running", err)
}

// revertReload goes back to the last good graph if err is the new one's fault, and otherwise returns err.
func (l *loop) revertReload(err error) error {
	if err == nil || l.lastGood == nil || errors.Is(err, device.ErrAbandoned) || present.CauseOf(err) != "" {
		return err
	}
	l.reportReload(err)
	l.builder.graph, l.lastGood = l.lastGood, nil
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

package backend

// Switches a running loop to another graph. The old one keeps running until the new one's pipelines are made.

import (
	"cmp"
	"errors"
	"slices"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/vk/api"
	"github.com/vkrun/vkrun/spec"
)

// reload is a graph that has been readied.
type reload struct {
	graph     *graph.Graph
	newDevice bool // it needs more than the device was made with
	err       error
}

// takeReload starts readying a new graph, or switches to one that is ready.
func (l *loop) takeReload() {
	if l.reloading == nil && l.stale == "" {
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
	done, instance, device, library, target := make(chan reload, 1), l.instance, l.device, l.library, l.target()
	format := l.swapchain.format.Format
	l.reloading = done
	go func() {
		ready := reload{graph: g}
		var v *verdict
		if v, ready.err = instance.choose(g, target, 0); ready.err == nil {
			ready.newDevice = !device.wants.covers(v.wants)
			if v.adapter != device.adapter { // without the surface, the choice can be of a device that cannot present
				same, _ := instance.judge(device.adapter, g, target, 0)
				ready.newDevice = same.reasons.HasErrors() || !device.wants.covers(same.wants)
			}
		}
		if target.Format = format; ready.err == nil && !ready.newDevice {
			if compiled, err := device.compile(g, target); err == nil {
				ready.err = library.prepare(compiled)
			}
		}
		done <- ready
	}()
}

func (l *loop) switchTo(ready reload) {
	if ready.err != nil {
		l.reportReload(ready.err)
		return
	}
	before, after := l.graph.Scene(), ready.graph.Scene()
	if !slices.Equal(wantedLayers(Options{}, []*spec.Scene{before}), wantedLayers(Options{}, []*spec.Scene{after})) || before.Instance.Application != after.Instance.Application {
		l.warnOnce("changes under instance take effect when vkrun is started again")
	}
	if ready.newDevice {
		l.instance.messages.warnf("the scene needs more than the device was made with; starting again from the first frame")
		l.restart(causeReloaded)
	}
	l.previous, l.graph, l.stale = cmp.Or(l.previous, l.graph), ready.graph, cmp.Or(l.stale, causeReloaded)
	l.window.Show(after.Window)
	l.poll(0)
}

func (l *loop) reportReload(err error) {
	l.instance.messages.printf("%v\nvkrun: the last good scene keeps running", err)
}

// revertReload goes back to the last good graph if err is the new one's fault, and otherwise returns err.
func (l *loop) revertReload(err error) error {
	failure, _ := errors.AsType[*api.Error](err)
	if err == nil || l.previous == nil || errors.Is(err, ErrAbandoned) || causeOf(failure) != "" {
		return err
	}
	l.reportReload(err)
	l.graph, l.previous = l.previous, nil
	if l.stage == nil { // the device was made for the graph that failed
		l.restart(causeReloaded)
	}
	l.window.Show(l.graph.Scene().Window)
	return nil
}

// pauseReload waits until no goroutine uses the device. What was readied is kept.
func (l *loop) pauseReload() {
	if l.reloading != nil {
		l.reloading <- <-l.reloading
	}
}

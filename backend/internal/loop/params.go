package loop

// Gives the running scene other values of its params: at once if only uniforms change, and else as a reload does.

import (
	"errors"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/live/tune"
)

// takeParams applies the values that have been asked for, once no other change is under way.
func (l *loop) takeParams() error {
	if !l.isBuilt() {
		return nil
	}
	values := l.reloader.takeWanted()
	if len(values) == 0 {
		return nil
	}
	base := l.reloader.running
	if !base.Reshapes(values) && !l.clock.held() { // a paused frame has to be run again, which takes a new plan
		if done, err := l.retune(values); done || err != nil {
			return err
		}
	}
	l.startReadying(func() change {
		next, found := base.With(values)
		if next == nil {
			return change{ofParams: true, err: &device.UnsupportedError{Diagnostics: found}}
		}
		return change{ofParams: true, tuning: next}
	})
	return nil
}

// retune reports whether new uniforms were enough.
func (l *loop) retune(values map[string]string) (bool, error) {
	b := &l.builder
	next, _ := l.reloader.running.With(values)
	if next == nil {
		return false, nil
	}
	target := b.compiledFor
	b.prepared.TellKept(&target.Setting)
	compiled, err := b.chooser.CompileFor(b.device, next.Graph, target)
	if err != nil { // the other way reports it
		return false, nil
	}
	if err := b.awaitFrames(); err != nil || !b.prepared.Retune(compiled) {
		return false, err
	}
	b.graph = next.Graph
	l.adopt(next)
	l.claimKeys()
	l.ui.panel.SetNote("")
	return true, nil
}

// adopt notes that the frames from now on are those of a tuning.
func (l *loop) adopt(next *tune.Tuning) {
	if l.scene.recorder != nil {
		l.scene.recorder.Set(next.Since(l.reloader.running))
	}
	if len(l.reloader.running.Graph.Scene().Controls) == 0 && len(next.Graph.Scene().Controls) > 0 { // a save has added the first
		l.ui.panel.Show(true)
	}
	l.reloader.running = next
	l.ui.controlsStale = true
}

// refuseParams says why the scene keeps the values that it has.
func (l *loop) refuseParams(err error) {
	why := err.Error()
	if refusal, ok := errors.AsType[*device.UnsupportedError](err); ok && len(refusal.Diagnostics) > 0 {
		why = refusal.Diagnostics[0].Message
	}
	l.ui.controlsStale = true
	l.ui.panel.SetNote("Not applied: " + why)
	if !l.ui.panel.Shown() || !l.scene.script.Over() {
		l.builder.warnOnce("new values of params are not applied: " + why)
	}
}

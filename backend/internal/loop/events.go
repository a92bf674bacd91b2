package loop

// Who gets each of the user's events: vkrun, the panel or the scene. And what each frame sees of those, or of a script.

import (
	"slices"
	"time"

	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/live/play"
	"github.com/vkrun/vkrun/internal/plan"
)

// sceneInput is the input on its way to the scene.
type sceneInput struct {
	queue    input.Queue
	player   play.Player
	recorder *play.Recorder // nil unless the run is recorded
	script   play.Script    // until it is over, the user's events do not reach the scene
	asked    int            // counts the script's entries whose params have been asked for
	restart  restart

	claimed     input.Keys // the scene reads these, so they mean nothing to vkrun
	hasKeyboard bool       // it may read any other too
	down        input.Keys // as far as the queue has been told

	pointer       input.Event // its last move
	pointerHidden bool        // the panel has taken that move
	changes       []input.Change
}

// restart is how far the scene is with starting again.
type restart uint8

const (
	noRestart     restart = iota
	restartWished         // the next build takes nothing over
	restartBuilt          // the next frame is the first
)

// claimKeys notes which keys the running plan reads.
func (l *loop) claimKeys() {
	s := &l.scene
	p := l.builder.prepared.Plan
	view := play.View(l.builder.graph.Scene())
	s.claimed = p.Keys.Union(view.Keys())
	s.hasKeyboard = slices.ContainsFunc(p.Resources, func(r *plan.Resource) bool { return r.Keyboard != plan.NoKeyboard })
	if s.hasKeyboard {
		s.claimed = s.claimed.Union(input.KeysOf(input.Space, input.Right))
	}
	if l.input.Events != nil {
		l.input.Events.Claimed = s.claimed
	}
}

// routeEvents hands on those of the last poll. Of a window that lists none, it takes the mouse as it is now.
func (l *loop) routeEvents(before *Input) {
	in := &l.input
	if in.Events != nil {
		for _, e := range in.Events.List {
			l.route(e)
		}
		return
	}
	if in.Mouse != before.Mouse {
		l.route(input.Event{Kind: input.Move, At: in.Mouse})
	}
	if in.MouseDown && !before.MouseDown {
		l.route(input.Event{Kind: input.Press, Key: input.MouseLeft})
	} else if !in.MouseDown && before.MouseDown {
		l.route(input.Event{Kind: input.Release, Key: input.MouseLeft})
	}
}

func (l *loop) route(e input.Event) {
	s := &l.scene
	taken := l.ui.panel.Handle(e)
	if e.Kind == input.Press && !s.claimed.Has(e.Key) {
		obeyed := l.obey(e.Key)
		taken = taken || obeyed && !s.hasKeyboard
	}
	taken = taken || !s.script.Over()
	if e.Kind == input.Move {
		s.pointer = e
		s.pointerHidden = taken
	}
	if e.Kind == input.Release {
		taken = !s.down.Has(e.Key)
	}
	if taken {
		return
	}
	if e.Kind == input.Press && e.Key.IsButton() && s.pointerHidden { // the panel has gone from under it
		s.queue.Add(s.pointer)
		s.pointerHidden = false
	}
	s.queue.Add(e)
	if e.Kind == input.Press || e.Kind == input.Release {
		s.down.Put(e.Key, e.Kind == input.Press)
	}
}

// obey does what a key means to vkrun, and reports whether it means anything.
func (l *loop) obey(key input.Key) bool {
	switch key {
	case input.Tab, input.F1:
		l.ui.panel.Show(!l.ui.panel.Shown())
	case input.F2:
		l.ui.wantsPrint = true
	case input.F5:
		if l.scene.script.Over() { // which could not go on as it was recorded
			l.scene.restart = restartWished
		}
	case input.Pause:
		l.clock.control(true, false)
	case input.Escape, input.Space, input.Right, input.F12: // these have their fields in Input
	default:
		return false
	}
	return true
}

// steersWhileHeld reports whether the user is moving the camera of a paused frame, which must then be drawn again.
func (l *loop) steersWhileHeld() bool {
	return l.clock.held() && l.builder.graph.Scene().Camera != nil && l.scene.queue.Steers(&l.scene.player.State)
}

// awaitsScript asks for the params that the script sets before the next frame, and reports whether those are not in place yet.
func (l *loop) awaitsScript() bool {
	s := &l.scene
	if s.script.Over() || l.clock.held() {
		return false
	}
	due, _ := s.script.Due(s.player.Frame)
	for ; s.asked < s.script.Next+len(due); s.asked++ {
		entry := &s.script.Entries[s.asked]
		l.reloader.ask(entry.Params())
		if entry.Restart {
			s.restart = restartWished
		}
	}
	return !l.reloader.isSettled() || s.restart == restartWished
}

// nextInputs moves on by a frame, or during a pause readies the last one again, and returns what expressions see in it.
func (l *loop) nextInputs() *expression.Inputs {
	s := &l.scene
	extent := l.builder.prepared.Plan.Extent
	restarts := s.restart == restartBuilt
	redraw := l.clock.held() && s.player.Frame > 0 && !restarts
	steers := l.steersWhileHeld()
	s.player.Begin(l.builder.graph.Scene(), int(extent.Height))
	if restarts {
		s.restart = noRestart
		s.player.Restart()
		s.recorder.Restart()
	}
	s.changes = append(s.changes[:0], input.Change{})
	if !redraw || steers {
		s.changes[0] = s.queue.Take()
	}
	s.player.Apply(&s.changes[0])
	if redraw {
		s.recorder.Redraw(&s.changes[0])
		return s.player.Redraw()
	}
	delta := l.clock.tick(time.Now())
	if due, _ := s.script.Due(s.player.Frame); len(due) > 0 {
		s.changes = s.changes[:0]
		for i := range due {
			s.changes = append(s.changes, play.ChangeOf(&due[i]))
		}
		if scripted := s.script.Play(&s.player); scripted != nil {
			delta = *scripted
		}
	}
	s.recorder.Frame(s.changes, delta)
	return s.player.Advance(delta)
}

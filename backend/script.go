package backend

// Plays a scene's input without a window.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec"
)

// addLaterWants adds to a verdict what the device needs for each shape that the input gives the frame.
func (r *Renderer) addLaterWants(v *choose.Verdict) error {
	g := r.graph
	target := r.target
	entries := r.script.Entries
	if !slices.ContainsFunc(entries[r.applied:], func(e spec.InputEntry) bool { return g.Scene().Reshapes(&e) }) {
		return nil
	}
	for i := r.applied; i < len(entries); i++ {
		reshapes := g.Scene().Reshapes(&entries[i])
		var found spec.Diagnostics
		g, target, found = g.AfterInput(target, i)
		if g == nil {
			return r.cannotPlay(i, found)
		} else if !reshapes {
			continue
		}
		later, err := r.chooser.Judge(v.Physical, g, target, 0)
		if err != nil {
			return err
		} else if later.Findings.HasErrors() {
			return r.cannotPlay(i, later.Findings)
		}
		v.Wants.Add(later.Wants)
	}
	return nil
}

func (r *Renderer) cannotPlay(entry int, found spec.Diagnostics) error {
	return &UnsupportedError{
		Message:     fmt.Sprintf("%s cannot run as its input changes it", r.graph.Scene().File),
		Diagnostics: graph.BlameInput(&r.script.Entries[entry], found.Errors()),
	}
}

// followScript gives the graph and the target the params and the size of the entries that are due.
// Once a plan runs, it stops after each entry that changes it: even a size that the next takes back starts some images afresh.
func (r *Renderer) followScript() (changed *spec.InputEntry, reshapes bool, err error) {
	due, _ := r.script.Due(r.player.Frame)
	for r.applied < r.script.Next+len(due) && (changed == nil || r.prepared == nil) {
		index := r.applied
		entry := &r.script.Entries[r.applied]
		if entry.ChangesPlan() {
			g, target, found := r.graph.AfterInput(r.target, index)
			if g == nil {
				return nil, false, r.cannotPlay(index, found)
			}
			changed = entry
			reshapes = r.graph.Scene().Reshapes(entry)
			r.graph = g
			r.target = target
		}
		r.applied++
	}
	return changed, reshapes, nil
}

// ready makes the plan that of the next frame or redraw.
func (r *Renderer) ready() error {
	for r.failure == nil {
		entry, reshapes, err := r.followScript()
		r.failure = err
		if entry == nil {
			break
		}
		r.failure = device.ExplainLoss(r.replan(entry, reshapes))
	}
	return r.failure
}

// replan gives the plan new uniforms if that is all that has changed, and else lets another plan take over.
func (r *Renderer) replan(entry *spec.InputEntry, reshapes bool) error {
	redraw := entry.Redraw
	target := r.target
	r.prepared.RepeatLast = redraw
	r.prepared.Forgotten = entry.Restart
	r.prepared.TellKept(&target.Setting)
	p, err := r.chooser.CompileFor(r.device, r.graph, target)
	if lack, ok := errors.AsType[*device.UnsupportedError](err); ok {
		return r.cannotPlay(r.applied-1, lack.Diagnostics)
	}
	expectsParams := slices.ContainsFunc(r.graph.Scene().Expect, func(e spec.Expectation) bool { return e.Elements.Written() })
	onlyUniformsDiffer := !redraw && !reshapes && !expectsParams
	if err != nil || onlyUniformsDiffer && r.prepared.Retune(p) {
		return err
	}
	return r.install(p)
}

// nextInputs moves on to the next frame or redraw, after ready.
func (r *Renderer) nextInputs() *expression.Inputs {
	_, redraw := r.script.Due(r.player.Frame)
	r.player.Begin(r.graph.Scene(), int(r.Plan().Extent.Height))
	switch delta := r.script.Play(&r.player); {
	case redraw:
		return r.player.Redraw()
	case delta != nil:
		return r.player.Advance(*delta)
	}
	return r.player.AdvanceAt(r.fps)
}

// play runs the next frame with run, and then its redraws.
func (r *Renderer) play(run func(*expression.Inputs) error) (err error) {
	defer publish(&err)
	for more := true; more; _, more = r.script.Due(r.player.Frame) {
		if err := r.ctx.Err(); err != nil {
			return err
		}
		if err := r.ready(); err != nil {
			return err
		}
		if err := run(r.nextInputs()); err != nil {
			return device.ExplainLoss(err)
		}
		run = r.run
	}
	return nil
}

func (r *Renderer) run(in *expression.Inputs) error { return r.prepared.Run(in) }

// Skip leaves out the frames before that one, if no frame can leave anything behind for a later one.
// It returns the number of the frame that Step runs next.
func (r *Renderer) Skip(to int) int {
	changesPlan := slices.ContainsFunc(r.script.Entries[r.applied:], func(e spec.InputEntry) bool { return e.ChangesPlan() })
	if p := r.Plan(); changesPlan || p.StartsSpecially() || p.KeepsState() {
		return r.player.Frame
	}
	for len(r.script.Entries) > 0 && r.player.Frame < to && r.ctx.Err() == nil {
		r.nextInputs() // held keys move the camera, even after the last entry
	}
	if r.ctx.Err() == nil {
		r.player.Frame = max(r.player.Frame, to)
	}
	return r.player.Frame
}

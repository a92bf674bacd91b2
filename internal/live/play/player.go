// Package play gives each frame its time and its input, from a script or from a window, and writes a run down as a script.
//
// A window and a headless run drive the same Player with the same steps, which is why a recording replays to the same pixels.
// It knows nothing of Vulkan.
package play

import (
	"math"

	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/spec"
)

// Player holds what expressions see. A frame is Begin, any number of Apply, and then Advance or Redraw.
type Player struct {
	State input.State
	Past  expression.Past
	// Frame is the number in the run of the frame that Advance gives next. Expressions count from the last restart.
	Frame int

	inputs expression.Inputs
	height float64
	first  int // the frame that expressions see as 0
	// Frames without a delta count their time from the last frame that had one, so that no error builds up.
	timedFrame int
	timedAt    float64
}

// Begin starts a frame of a scene whose picture is that high.
func (p *Player) Begin(scene *spec.Scene, height int) {
	p.height = float64(height)
	p.State.Begin()
	p.State.Camera.Declare(View(scene))
}

// View returns a scene's camera, or the zero View if it has none.
func View(scene *spec.Scene) input.View {
	c := scene.Camera
	if c == nil {
		return input.View{}
	}
	return input.View{
		Flies:  c.Mode == "fly",
		Eye:    c.Eye.V,
		Target: c.Target.V,
		FOV:    c.FOV.V * math.Pi / 180,
		Near:   c.Near.V,
		Far:    c.Far.V,
		Speed:  c.Speed.V,
	}
}

// Restart makes the next frame like the first of a run.
func (p *Player) Restart() {
	p.State.Restart()
	p.Past.Forget()
	p.first = p.Frame
	p.inputs.Time = 0
	p.timedFrame = p.Frame
	p.timedAt = 0
}

// Apply adds to the frame's input.
func (p *Player) Apply(change *input.Change) { p.State.Apply(change, p.height) }

// Advance returns the next frame, which comes that many seconds after the last.
func (p *Player) Advance(delta float64) *expression.Inputs {
	p.first = min(p.first, p.Frame) // a new device counts the run's frames from 0 again
	if p.Frame > p.first {
		p.inputs.Time += delta
	}
	p.timedFrame = p.Frame
	p.timedAt = p.inputs.Time
	return p.next(delta)
}

// AdvanceAt is Advance for frames that come at a fixed rate.
func (p *Player) AdvanceAt(fps float64) *expression.Inputs {
	p.inputs.Time = p.timedAt + float64(p.Frame-p.timedFrame)/fps
	return p.next(1 / fps)
}

func (p *Player) next(delta float64) *expression.Inputs {
	p.inputs.Frame = float64(p.Frame - p.first)
	p.Frame++
	return p.finish(delta)
}

// Redraw returns the last frame again, with no time passed.
func (p *Player) Redraw() *expression.Inputs { return p.finish(0) }

func (p *Player) finish(delta float64) *expression.Inputs {
	in := &p.inputs
	s := &p.State
	s.Steer(delta, p.height)
	in.Delta = delta
	in.Past = &p.Past
	in.Input = s
	in.Mouse = s.Mouse
	in.MouseDrag = s.Drag
	in.MouseDown = 0
	if s.Held.Has(input.MouseLeft) {
		in.MouseDown = 1
	}
	return in
}

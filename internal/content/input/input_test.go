package input

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

// However events and frames interleave, a scene that watches for a key's edge sees every press.
func TestNoPressIsLost(t *testing.T) {
	keys := []Key{'A', Space, MouseLeft}
	rapid.Check(t, func(t *rapid.T) {
		var queue Queue
		var state State
		var down Keys
		var made, pressed, edges [256]int
		frame := func() {
			before, change := state.Held, queue.Take()
			state.Begin()
			state.Apply(&change, 100)
			for k := range state.Pressed.All() {
				pressed[k]++
				if state.Held.Has(k) && !before.Has(k) {
					edges[k]++
				}
			}
		}
		for _, step := range rapid.SliceOf(rapid.IntRange(0, len(keys)+1)).Draw(t, "steps") {
			switch {
			case step == len(keys):
				frame()
			case step > len(keys):
				queue.Add(Event{Kind: Move, At: [2]float64{1, 2}})
			case down.Has(keys[step]):
				queue.Add(Event{Kind: Release, Key: keys[step]})
				down.Put(keys[step], false)
			default:
				queue.Add(Event{Kind: Press, Key: keys[step]})
				down.Put(keys[step], true)
				made[keys[step]]++
			}
		}
		for len(queue.waiting) > 0 {
			frame()
		}
		if pressed != made || edges != made || state.Held != down {
			t.Errorf("made %v, pressed %v, edges %v", made[:70], pressed[:70], edges[:70])
		}
	})
}

func TestAClickStaysWhereItWasMade(t *testing.T) {
	var queue Queue
	for _, e := range []Event{{Kind: Move, At: [2]float64{3, 4}}, {Kind: Press, Key: MouseLeft}, {Kind: Move, At: [2]float64{9, 9}}} {
		queue.Add(e)
	}
	var state State
	change := queue.Take()
	state.Apply(&change, 10)
	if state.Drag != [4]float64{3, 6, 3, 6} {
		t.Errorf("iMouse is %v", state.Drag)
	}
}

func TestTheOrbitCamera(t *testing.T) {
	declared := View{Eye: [3]float64{0, 0, 4}, FOV: math.Pi / 2, Near: 1, Far: 10}
	drag := func(button Key, x, y float64) []Change {
		return []Change{{Moves: true, Press: KeysOf(button)}, {Moves: true, Mouse: [2]float64{x, y}}}
	}
	for name, c := range map[string]struct {
		changes     []Change
		eye, target [3]float64
	}{
		"a drag to the right turns the scene that way": {drag(MouseLeft, 50, 0), [3]float64{-4, 0, 0}, [3]float64{}},
		"it stops short of the pole":                   {drag(MouseLeft, 0, 500), [3]float64{0, 4, 0.004}, [3]float64{}},
		"the target follows a pan":                     {drag(MouseRight, 50, 0), [3]float64{-4, 0, 4}, [3]float64{-4, 0, 0}},
		"the wheel stops at the near plane":            {[]Change{{Wheel: 100}}, [3]float64{0, 0, 1}, [3]float64{}},
	} {
		var state State
		for _, change := range c.changes {
			state.Begin()
			state.Camera.Declare(declared)
			state.Apply(&change, 100)
			state.Steer(1, 100)
		}
		if v := state.Camera.View; length(plus(v.Eye, c.eye, -1))+length(plus(v.Target, c.target, -1)) > 1e-4 {
			t.Errorf("%s: the eye is at %v and the target at %v", name, v.Eye, v.Target)
		}
	}
}

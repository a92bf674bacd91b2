package play

import (
	"slices"

	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/spec"
)

// Script is a place in a list of input entries, which are in order.
type Script struct {
	Entries []spec.InputEntry
	Next    int // the index of the first entry that has not been played
}

// Over reports whether every entry has been played.
func (s *Script) Over() bool { return s.Next == len(s.Entries) }

// Due returns the entries that come next, when the player's next frame is that one: a redraw of the last frame
// if there is one, and else all that happens before this one. Their sizes and params are for the caller to apply.
func (s *Script) Due(frame int) (entries []spec.InputEntry, redraw bool) {
	rest := s.Entries[s.Next:]
	if len(rest) > 0 && rest[0].Redraw && rest[0].Frame < frame {
		return rest[:1], true
	}
	count := 0
	for count < len(rest) && rest[count].Frame <= frame && !rest[count].Redraw {
		count++
	}
	return rest[:count], false
}

// Play gives the entries that are due to a player that has begun a frame. It returns their delta, or nil if they have none.
func (s *Script) Play(p *Player) (delta *float64) {
	entries, _ := s.Due(p.Frame)
	if Restarts(entries) {
		p.Restart()
	}
	for i := range entries {
		change := ChangeOf(&entries[i])
		p.Apply(&change)
		if entries[i].Delta != nil {
			delta = entries[i].Delta
		}
	}
	s.Next += len(entries)
	return delta
}

// Restarts reports whether any of a frame's entries starts the scene again. That comes before all their keys.
func Restarts(entries []spec.InputEntry) bool {
	return slices.ContainsFunc(entries, func(e spec.InputEntry) bool { return e.Restart })
}

// ChangeOf returns what an entry does with the keys and the mouse.
func ChangeOf(e *spec.InputEntry) input.Change {
	change := input.Change{Moves: e.Mouse != nil, Press: keysNamed(e.Press), Release: keysNamed(e.Release), Wheel: e.Wheel}
	if change.Moves {
		change.Mouse = *e.Mouse
	}
	return change
}

func keysNamed(names []spec.Value[string]) (keys input.Keys) {
	for _, name := range names {
		if key, ok := input.Named(name.V); ok {
			keys.Put(key, true)
		}
	}
	return keys
}

// ForWindow returns a scene's input as a window of the scene's size can play it, with each redraw a part of the next frame.
func ForWindow(scene *spec.Scene) []spec.InputEntry {
	entries := atSize(scene.Input, scene.Window.Size.V)
	for i := range entries {
		if e := &entries[i]; e.Redraw {
			e.Frame++
			e.Redraw = false
		}
	}
	return entries
}

// SizeAt returns the size that a scene's input has given the picture by that frame.
func SizeAt(scene *spec.Scene, frame int) [2]int {
	size := scene.Window.Size.V
	for _, e := range scene.Input {
		if e.Size != nil && e.Frame <= frame {
			size = *e.Size
		}
	}
	return size
}

// KeepSizes holds a scene's picture to that size, and its other windows to those that its input has given them by that frame.
func KeepSizes(scene *spec.Scene, frame int, size [2]int) {
	if !slices.ContainsFunc(scene.Input, func(e spec.InputEntry) bool { return e.Resizes() }) {
		return
	}
	script := atSize(scene.Input, size)
	others := map[string][2]int{}
	for i := 0; i < len(scene.Input) && scene.Input[i].Frame <= frame; i++ {
		for _, window := range scene.Input[i].Windows {
			others[window.Name] = window.Value
		}
	}
	scene.Adjust(func(s *spec.Scene) {
		s.Window.Size.V = size
		s.Input = script
		s.Windows = slices.Clone(s.Windows)
		for i, window := range s.Windows {
			if size, given := others[window.Name]; given {
				s.Windows[i].Value.Size.V = size
			}
		}
	})
}

// atSize returns the entries for windows that keep their sizes: without their own sizes, and with the pointer scaled from those.
func atSize(entries []spec.InputEntry, size [2]int) []spec.InputEntry {
	scaled := make([]spec.InputEntry, len(entries))
	from := size
	for i, e := range entries {
		e.Windows = nil
		if e.Size != nil {
			from = *e.Size
			e.Size = nil
		}
		if e.Mouse != nil && from != size {
			e.Mouse = &[2]float64{e.Mouse[0] * float64(size[0]) / float64(from[0]), e.Mouse[1] * float64(size[1]) / float64(from[1])}
		}
		scaled[i] = e
	}
	return scaled
}

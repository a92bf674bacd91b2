package spec

import "cmp"

// Window describes a window. Its size is the headless size too.
type Window struct {
	Title      string        `key:"title"`
	Size       Value[[2]int] `key:"size"`
	Position   Value[[2]int] `key:"position"` // on the desktop; unless it is written, the window system chooses
	Resizable  bool          `key:"resizable"`
	Fullscreen bool          `key:"fullscreen"`
}

// fillWindows gives the entries of windows their defaults. The section is nil if the scene has none.
func (s *Scene) fillWindows(section *node) {
	for i := range s.Windows {
		window := &s.Windows[i].Value
		resizable := section.Items[i].Get("resizable")
		window.Title = cmp.Or(window.Title, s.Windows[i].Name)
		window.Size.V = window.Size.Or(defaultWindowSize())
		window.Resizable = window.Resizable || resizable == nil
	}
}

func defaultWindowSize() [2]int { return [2]int{640, 480} }

package loop

// Opens, follows and closes the windows beside the main one.

import (
	"cmp"
	"errors"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/spec"
)

// showWindows makes the windows those of the scene: it opens the new ones, changes those that stay, and closes the rest.
func (l *loop) showWindows() {
	b := &l.builder
	scene := l.builder.graph.Scene()
	l.window.Show(scene.Window)
	before := b.outputs[1:]
	b.outputs = []*output{b.main()}
	if b.main().failed {
		b.main().failed = false
		b.main().surface.MarkStale(present.CauseSurfaceLost)
	}
	for _, entry := range scene.Windows {
		at := slices.IndexFunc(before, func(out *output) bool { return out.name == entry.Name })
		// One that the user has closed stays closed, until its entry is edited.
		if at < 0 || before[at].failed || before[at].closed && !sameSettings(before[at].settings, entry.Value) {
			b.outputs = append(b.outputs, l.open(entry))
			continue
		}
		b.outputs = append(b.outputs, before[at])
		before = slices.Delete(before, at, at+1)
	}
	for _, out := range before {
		// A failure here is the device's, and the next frame meets it again.
		_ = l.closeWindow(out)
	}
	for i, out := range b.outputs[1:] {
		out.settings = scene.Windows[i].Value
		if !out.ended() {
			out.window.Show(out.settings)
		}
	}
}

// sameSettings ignores where in the file they are written.
func sameSettings(a, b spec.Window) bool {
	a.Size.Pos = b.Size.Pos
	a.Position.Pos = b.Position.Pos
	return a == b
}

func (l *loop) open(entry spec.Entry[spec.Window]) *output {
	out := &output{name: entry.Name}
	createSurface := func(instance uintptr) (uint64, error) { return out.window.Surface(instance) }
	out.surface = present.NewSurface(l.builder.chooser.Instance, createSurface, l.options.Stats)
	var err error
	out.window, err = l.window.OpenExtra(entry.Value)
	if err != nil {
		l.builder.giveUpOn(out, err)
	}
	return out
}

// followWindows notes what the last poll has learnt of each window.
func (l *loop) followWindows() {
	l.builder.main().setSize(l.input.Width, l.input.Height)
	l.builder.main().destroyed = l.input.Destroyed
	for _, out := range l.builder.outputs {
		out.behind = out.behind || l.exposed
		if out.window != nil {
			state := out.window.State()
			out.setSize(state.Width, state.Height)
			out.closed = state.Closed
			out.destroyed = state.Destroyed
			out.behind = out.behind || state.Exposed
		}
	}
	l.exposed = false
}

// closeEnded destroys the extra windows that were closed or given up. The run ends with the last that could show it.
func (l *loop) closeEnded() (err error) {
	for _, out := range l.builder.outputs {
		if out.destroyed && !out.ended() {
			err = cmp.Or(err, l.builder.contain(out, present.WindowGone()))
		}
		if out.ended() && out.window != nil {
			err = cmp.Or(err, l.closeWindow(out))
		}
	}
	if !slices.ContainsFunc(l.builder.outputs, func(out *output) bool { return !out.ended() }) {
		return cmp.Or(err, errors.New("no window is left that can be drawn to"))
	}
	return err
}

// closeWindow destroys an extra window after its surface, which needs it.
func (l *loop) closeWindow(out *output) error {
	err := out.surface.Drop(l.builder.options.GiveUp)
	if out.window != nil {
		out.window.Close()
		out.window = nil
	}
	return err
}

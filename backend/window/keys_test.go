//go:build cgo && !nowindow

package window

import (
	"slices"
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/testkit/xvfb"
	"github.com/vkrun/vkrun/spec"
)

func TestAPairOfKeysIsDownUntilBothAreUp(t *testing.T) {
	for name, pair := range map[string][2]glfw.Key{
		"shift": {glfw.KeyLeftShift, glfw.KeyRightShift},
		"ctrl":  {glfw.KeyLeftControl, glfw.KeyRightControl},
		"alt":   {glfw.KeyLeftAlt, glfw.KeyRightAlt},
		"super": {glfw.KeyLeftSuper, glfw.KeyRightSuper},
		"enter": {glfw.KeyEnter, glfw.KeyKPEnter},
	} {
		key, _ := input.Named(name)
		press := input.Event{Kind: input.Press, Key: key}
		release := input.Event{Kind: input.Release, Key: key}
		w := &Window{held: heldKeys{}}
		w.takeKey(pair[0], glfw.Press)
		w.takeKey(pair[1], glfw.Press)
		w.takeKey(pair[0], glfw.Release)
		w.takeKey(pair[1], glfw.Repeat)
		if !slices.Equal(w.pending, []input.Event{press}) {
			t.Errorf("with one %s still down, the scene gets %v", name, w.pending)
		}
		w.takeKey(pair[1], glfw.Release)
		if !slices.Equal(w.pending, []input.Event{press, release}) {
			t.Errorf("with both of %s up, the scene gets %v", name, w.pending)
		}
	}
}

func TestAFullscreenWindowStaysWhileAnotherHasTheFocus(t *testing.T) {
	screen, err := xvfb.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer screen.Close()
	t.Setenv("DISPLAY", screen.Display)
	settings := spec.Window{Size: spec.Value[[2]int]{V: [2]int{32, 32}}, Fullscreen: true}
	main, err := Open(settings)
	if err != nil {
		t.Fatal(err)
	}
	defer main.Close()
	minimises := func(w *Window) bool { return w.glfw.GetAttrib(glfw.AutoIconify) == glfw.True }
	second, err := main.OpenExtra(settings)
	if err != nil {
		t.Fatal(err)
	}
	if minimises(main) || minimises(second.(extra).window) {
		t.Error("one of two windows is minimised when it loses the focus")
	}
	second.Close()
	if !minimises(main) {
		t.Error("alone, a fullscreen window must make way for other programs")
	}
}

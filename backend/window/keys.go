//go:build cgo && !nowindow

package window

import (
	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/vkrun/vkrun/internal/content/input"
)

// keyOf returns the scene's key for one of GLFW's, or false if scenes have no name for it.
func keyOf(key glfw.Key) (input.Key, bool) {
	switch {
	case key >= glfw.KeyA && key <= glfw.KeyZ, key >= glfw.Key0 && key <= glfw.Key9: // both have these as in ASCII
		return input.Key(key), true
	case key >= glfw.KeyF1 && key <= glfw.KeyF12:
		return input.F1 + input.Key(key-glfw.KeyF1), true
	case key >= glfw.KeyKP0 && key <= glfw.KeyKP9:
		return input.Numpad0 + input.Key(key-glfw.KeyKP0), true
	}
	for _, known := range otherKeys {
		if known.key == key {
			return input.Named(known.name)
		}
	}
	return 0, false
}

var otherKeys = [...]struct {
	key  glfw.Key
	name string
}{
	{glfw.KeySpace, "space"}, {glfw.KeyEnter, "enter"}, {glfw.KeyKPEnter, "enter"}, {glfw.KeyTab, "tab"}, {glfw.KeyEscape, "escape"},
	{glfw.KeyBackspace, "backspace"}, {glfw.KeyInsert, "insert"}, {glfw.KeyDelete, "delete"},
	{glfw.KeyPause, "pause"}, {glfw.KeyCapsLock, "caps_lock"},
	{glfw.KeyLeft, "left"}, {glfw.KeyRight, "right"}, {glfw.KeyUp, "up"}, {glfw.KeyDown, "down"},
	{glfw.KeyHome, "home"}, {glfw.KeyEnd, "end"}, {glfw.KeyPageUp, "page_up"}, {glfw.KeyPageDown, "page_down"},
	{glfw.KeyLeftShift, "shift"}, {glfw.KeyRightShift, "shift"}, {glfw.KeyLeftControl, "ctrl"}, {glfw.KeyRightControl, "ctrl"},
	{glfw.KeyLeftAlt, "alt"}, {glfw.KeyRightAlt, "alt"}, {glfw.KeyLeftSuper, "super"}, {glfw.KeyRightSuper, "super"},
	{glfw.KeyComma, "comma"}, {glfw.KeyPeriod, "period"}, {glfw.KeySlash, "slash"}, {glfw.KeySemicolon, "semicolon"}, {glfw.KeyApostrophe, "quote"},
	{glfw.KeyMinus, "minus"}, {glfw.KeyEqual, "equal"}, {glfw.KeyGraveAccent, "backquote"}, {glfw.KeyBackslash, "backslash"},
	{glfw.KeyLeftBracket, "bracket_left"}, {glfw.KeyRightBracket, "bracket_right"},
	{glfw.KeyKPAdd, "numpad_add"}, {glfw.KeyKPSubtract, "numpad_subtract"}, {glfw.KeyKPMultiply, "numpad_multiply"},
	{glfw.KeyKPDivide, "numpad_divide"}, {glfw.KeyKPDecimal, "numpad_decimal"},
}

func buttonOf(button glfw.MouseButton) (input.Key, bool) {
	switch button {
	case glfw.MouseButtonLeft:
		return input.MouseLeft, true
	case glfw.MouseButtonRight:
		return input.MouseRight, true
	case glfw.MouseButtonMiddle:
		return input.MouseMiddle, true
	}
	return 0, false
}

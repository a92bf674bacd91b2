package window

import "github.com/vkrun/vkrun/internal/content/input"

// heldKeys is the keyboard's keys that are down, by the window system's code, each with the scene's name for it.
// Some pairs have one name, as the two Shifts do. That is down from the first press to the last release.
type heldKeys map[int]input.Key

// change notes that a key has gone down or come up, and reports whether its name has too.
func (h heldKeys) change(code int, name input.Key, isDown bool) bool {
	wasDown := h.has(name)
	if isDown {
		h[code] = name
	} else {
		delete(h, code)
	}
	return h.has(name) != wasDown
}

func (h heldKeys) has(name input.Key) bool {
	for _, held := range h {
		if held == name {
			return true
		}
	}
	return false
}

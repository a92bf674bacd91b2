// Package input is the keyboard, the mouse and the camera as a scene sees them. It knows nothing of windows or Vulkan.
//
// A window reports Events, which wait in a Queue. Each frame takes one Change from that, or from a script, and applies
// it to the State. The State depends on nothing but its Changes, so a list of them replays a run exactly.
package input

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// Key is a key, by its JavaScript key code as on Shadertoy, or a mouse button, by a code that no key has.
type Key uint8

// The keys that vkrun itself refers to. A letter's or a digit's code is that of its upper case in ASCII.
const (
	MouseLeft   Key = 1
	MouseRight  Key = 2
	MouseMiddle Key = 4
	Tab         Key = 9
	Shift       Key = 16
	Pause       Key = 19
	Escape      Key = 27
	Space       Key = 32
	Right       Key = 39
	Numpad0     Key = 96
	F1          Key = 112
	F2          Key = 113
	F5          Key = 116
	F12         Key = 123
)

// IsButton reports whether it is a button of the mouse.
func (k Key) IsButton() bool { return k <= MouseMiddle }

var names = sync.OnceValue(func() *[256]string {
	names := &[256]string{
		MouseLeft: "mouse_left", MouseRight: "mouse_right", MouseMiddle: "mouse_middle",
		8: "backspace", Tab: "tab", 13: "enter", Shift: "shift", 17: "ctrl", 18: "alt", Pause: "pause", 20: "caps_lock", Escape: "escape",
		Space: "space", 33: "page_up", 34: "page_down", 35: "end", 36: "home", 37: "left", 38: "up", Right: "right", 40: "down",
		45: "insert", 46: "delete", 91: "super",
		106: "numpad_multiply", 107: "numpad_add", 109: "numpad_subtract", 110: "numpad_decimal", 111: "numpad_divide",
		186: "semicolon", 187: "equal", 188: "comma", 189: "minus", 190: "period", 191: "slash", 192: "backquote",
		219: "bracket_left", 220: "backslash", 221: "bracket_right", 222: "quote",
	}
	for i := range Key(26) {
		names['A'+i] = string(rune('a' + i))
	}
	for i := range Key(10) {
		names['0'+i] = strconv.Itoa(int(i))
		names[Numpad0+i] = "numpad_" + strconv.Itoa(int(i))
	}
	for i := range Key(12) {
		names[F1+i] = "f" + strconv.Itoa(int(i)+1)
	}
	return names
})

func (k Key) String() string { return names()[k] }

// Named returns the key of that name, in any letter case.
func Named(name string) (Key, bool) {
	i := slices.Index(names()[:], strings.ToLower(name))
	return Key(i), i > 0
}

// Suggest returns the fix for a name that is no key's.
func Suggest(name string) string {
	if near := Nearest(name); near != "" {
		return "did you mean " + strconv.Quote(near) + "?"
	}
	return "write a letter, a digit, or a name such as space, left, shift, f5 or mouse_right"
}

// Nearest returns the name of the key that another name most likely stands for, or "".
func Nearest(name string) string {
	const symbols, symbolKeys = ";=,-./`[\\]' ", "\xba\xbb\xbc\xbd\xbe\xbf\xc0\xdb\xdc\xdd\xde "
	name = strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(name), "arrow"), "_")
	near := map[string]string{"esc": "escape", "return": "enter", "control": "ctrl", "mouse": "mouse_left", "click": "mouse_left"}[name]
	if i := strings.Index(symbols, name); len(name) == 1 && i >= 0 {
		near = Key(symbolKeys[i]).String()
	}
	if near == "" {
		near = diag.Nearest(name, slices.DeleteFunc(slices.Clone(names()[:]), func(known string) bool { return len(known) < 2 }))
	}
	return near
}

// Keys is a set of keys.
type Keys [4]uint64

// KeysOf returns the set of those keys.
func KeysOf(keys ...Key) (set Keys) {
	for _, k := range keys {
		set.Put(k, true)
	}
	return set
}

// Has reports whether the key is in the set.
func (s Keys) Has(k Key) bool { return s[k/64]>>(k%64)&1 != 0 }

// Put adds a key or removes it.
func (s *Keys) Put(k Key, in bool) {
	s[k/64] &^= 1 << (k % 64)
	if in {
		s[k/64] |= 1 << (k % 64)
	}
}

// Union returns the keys that are in either set.
func (s Keys) Union(other Keys) Keys {
	return Keys{s[0] | other[0], s[1] | other[1], s[2] | other[2], s[3] | other[3]}
}

// All yields the keys in the order of their codes.
func (s Keys) All() iter.Seq[Key] {
	return func(yield func(Key) bool) {
		for code := 0; code < 256 && s != (Keys{}); code++ {
			if s.Has(Key(code)) && !yield(Key(code)) {
				return
			}
		}
	}
}

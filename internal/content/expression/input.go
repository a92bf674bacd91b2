package expression

// The keyboard, the wheel and the camera. These names came after the first release, so a param or an index hides each.

import (
	"slices"
	"strconv"

	"github.com/expr-lang/expr/ast"

	"github.com/vkrun/vkrun/internal/content/input"
)

type inputVariable struct {
	name     string
	typ      Type
	ofCamera bool
	read     func(s *input.State, aspect float64) Value
}

var inputVariables = []inputVariable{
	{"mouse_delta", vec2, false, func(s *input.State, _ float64) Value { return Value{s.MouseDelta[0], s.MouseDelta[1]} }},
	{"wheel", float, false, func(s *input.State, _ float64) Value { return Value{s.Wheel} }},
	{"wheel_total", float, false, func(s *input.State, _ float64) Value { return Value{s.WheelTotal} }},
	{"eye", vec3, true, func(s *input.State, _ float64) Value { return point(s.Camera.View.Eye) }},
	{"view", mat4, true, func(s *input.State, _ float64) Value {
		return lookAt(point(s.Camera.View.Eye), point(s.Camera.View.Target), Value{1: 1})
	}},
	{"projection", mat4, true, func(s *input.State, aspect float64) Value {
		lens := &s.Camera.View
		return perspective(Value{lens.FOV, aspect, lens.Near, lens.Far}, Value{}, Value{})
	}},
}

func point(p [3]float64) Value { return Value{p[0], p[1], p[2]} }

func findInputVariable(name string) *inputVariable {
	if i := slices.IndexFunc(inputVariables, func(v inputVariable) bool { return v.name == name }); i >= 0 {
		return &inputVariables[i]
	}
	return nil
}

// WithCamera says whether the scene has a camera, before anything is compiled. It holds for the scene's modules too.
func (s *Scope) WithCamera(has bool) *Scope {
	s.shared.hasCamera = has
	return s
}

// Supplies reports whether that is the name of a variable in this scene.
func (s *Scope) Supplies(name string) bool {
	if NeedsCamera(name) {
		return s.shared.hasCamera
	}
	return IsVariable(name) || findInputVariable(name) != nil
}

// NeedsCamera reports whether that is the name of a variable that only a camera gives.
func NeedsCamera(name string) bool {
	v := findInputVariable(name)
	return v != nil && v.ofCamera || IsCameraPlane(name)
}

// Keys returns the keys that anything compiled so far reads, in this scope or another of the same scene.
func (s *Scope) Keys() input.Keys { return s.shared.keys }

func (v *inputVariable) node() *node {
	return &node{typ: v.typ, name: v.name, varies: v.name, animated: true, read: func(in Inputs) Value {
		if in.Input == nil {
			return Value{}
		}
		return v.read(in.Input, max(in.Resolution[0], 1)/max(in.Resolution[1], 1))
	}}
}

var keyFunctions = []string{"key", "key_pressed", "key_toggled"}

// keyNameEnd returns the end of the quoted text at start, if that is the argument of one of those functions. Else it returns start.
func keyNameEnd(text []rune, start int) int {
	if end := quotedEnd(text, start); end > start && slices.Contains(keyFunctions, functionBefore(text, start)) {
		return end
	}
	return start
}

// quotedEnd returns the end of the quoted text at start, or start if there is none.
func quotedEnd(text []rune, start int) int {
	if text[start] != '"' && text[start] != '\'' {
		return start
	}
	if length := slices.Index(text[start+1:], text[start]); length >= 0 {
		return start + length + 2
	}
	return start
}

// functionBefore returns the function whose first argument begins at start, or "".
func functionBefore(text []rune, start int) string {
	skipSpace := func(end int) int {
		for runeAt(text, end-1) == ' ' {
			end--
		}
		return end
	}
	bracket := skipSpace(start) - 1
	if runeAt(text, bracket) != '(' {
		return ""
	}
	wordEnd := skipSpace(bracket)
	wordStart := wordEnd
	for isWordRune(runeAt(text, wordStart-1)) {
		wordStart--
	}
	return string(text[wordStart:wordEnd])
}

// key builds a call of one of those functions.
func (c *compiler) key(function string, call *ast.CallNode, offset int) (*node, *Error) {
	quoted := ""
	if len(call.Arguments) == 1 {
		quoted, offset = c.source(call.Arguments[0])
	}
	if len(quoted) < 2 || quoted[0] != '"' && quoted[0] != '\'' {
		example := "w"
		if _, isKey := input.Named(quoted); isKey {
			example = quoted
		}
		return nil, errorAt(offset, "%s takes the name of one key, in quotes", function).
			hint("write " + function + "(" + strconv.Quote(example) + ")")
	}
	name := quoted[1 : len(quoted)-1]
	k, ok := input.Named(name)
	if !ok {
		return nil, errorAt(offset, "there is no key %q", name).hint(input.Suggest(name))
	}
	c.scope.shared.keys.Put(k, true)
	row := slices.Index(keyFunctions, function)
	return &node{
		typ:      float,
		name:     function + " " + k.String(),
		varies:   function,
		animated: true,
		read: func(in Inputs) Value {
			if s := in.Input; s != nil && [...]input.Keys{s.Held, s.Pressed, s.Toggled}[row].Has(k) {
				return Value{1}
			}
			return Value{}
		},
	}, nil
}

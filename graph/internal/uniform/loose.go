package uniform

// Values for the uniforms that an OpenGL or WebGL shader declares outside any block.

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// conventional returns what glslViewer and The Book of Shaders give a uniform of that name, or "".
func conventional(name string) string {
	switch name {
	case shader.TargetHeight:
		return "target_size.y"
	case "u_time":
		return "time"
	case "u_delta":
		return "delta"
	case "u_frame":
		return "frame"
	case "u_resolution":
		return "vec3(target_size, 1)"
	case "u_mouse": // from the bottom left, and zero until the mouse has moved
		return "vec3(mouse.x + mouse.y == 0 ? vec2(0) : vec2(mouse.x, resolution.y - mouse.y) * target_size / resolution, mouse_down)"
	case "mouse":
		return "vec3(mouse, mouse_down)"
	}
	return ""
}

// looseValue finds a loose uniform's value: the scene's, else the one that its name implies, else its initializer.
// Without any it stays zero, as in OpenGL.
func (p *Params) looseValue(call Call, m member, values map[string]spec.Data, misspelled bool) (spec.Data, bool) {
	name := m.declared.Name
	t := m.declared.Type
	_, isParam := p.lookUp(name, call.Pos)
	isWritten := func(name string) bool {
		_, written := values[name]
		return written
	}
	if isParam || slices.ContainsFunc(m.names, isWritten) {
		call.Implied = func(string) (spec.Data, bool) { return spec.Data{}, false }
		return p.valueOf(call, m, values)
	}
	loose := call.Loose[name]
	if !loose.Used {
		return spec.Data{}, false
	}
	if value, ok := call.Material(name, t); ok {
		return value, true
	}
	value, _ := call.Implied(name)
	if len(value.List) == t.Length && t.Elem != nil {
		return value, true
	}
	if value.Text == "" {
		value.Text = conventional(name)
	}
	hasOwnPlane := expression.IsCameraPlane(name) && loose.Initial != ""
	if value.Text == "" && p.scopes[nil].expressions.Supplies(name) && !hasOwnPlane {
		value.Text = name
	}
	if text, fits := p.fitted(value.Text, t, call.Pos); fits {
		return spec.Data{Pos: call.Pos, Text: text}, true
	}
	switch value, understood := p.initializer(loose.Initial, t, call.Pos); {
	case understood:
		return value, true
	case misspelled:
	case loose.Initial != "":
		p.log.Errorf(call.Pos, diag.Uniform, "vkrun cannot work out the initializer of the shader's uniform %s, a %s", name, t).
			Hintf("give it a value under uniforms:, or declare it const")
	default:
		p.log.Warnf(call.Pos, diag.Uniform, "the shader's uniform %s, a %s, has no value, so it is zero", name, t).
			Hintf("in a scene, add it under uniforms:, or as a param")
	}
	return spec.Data{}, false
}

// fitted returns an expression as one of that type, if it can be. A vector is cut short, or filled with zeros.
func (p *Params) fitted(text string, t *spirv.Type, at diag.Pos) (string, bool) {
	if text == "" {
		return "", false
	}
	program, err := p.scopeAt(at).expressions.Compile(text)
	if err != nil {
		return "", false
	}
	got := program.Type()
	givesVector := got.Rows > 1 && got.Columns == 1
	takesVector := t.Rows > 1 && t.Columns == 1
	if givesVector && takesVector && got.Rows != t.Rows {
		return fmt.Sprintf("vec4(%s%s).%s", text, strings.Repeat(", 0", 4-got.Rows), "xyzw"[:t.Rows]), true
	}
	return text, got.Rows == t.Rows && got.Columns == t.Columns
}

// initializer reads GLSL's constant as a value, which works where the expressions of scenes agree with GLSL.
func (p *Params) initializer(glsl string, t *spirv.Type, at diag.Pos) (spec.Data, bool) {
	value := spec.Data{Pos: at}
	switch {
	case glsl == "" || t.Elem == nil && t.Rows == 0:
		return value, false
	case t.Elem == nil:
		text := regexp.MustCompile(`([0-9.])[fFuU]\b|\b[iub](vec[234])`).ReplaceAllString(glsl, "$1$2")
		text, fits := p.fitted(text, t, at)
		value.Text = text
		// GLSL's division of integers truncates, and that of expressions does not.
		return value, fits && !regexp.MustCompile(`(^|[^.0-9])[0-9]+ */ *[0-9]+($|[^.0-9])`).MatchString(text)
	}
	for _, element := range arguments(glsl) {
		item, understood := p.initializer(element, t.Elem, at)
		value.List = append(value.List, item)
		if !understood {
			return value, false
		}
	}
	return value, len(value.List) == t.Length
}

// arguments returns those of a constructor such as float[2](1, 2), or the items of a list in braces.
func arguments(glsl string) (list []string) {
	depth := 0
	start := 0
	for i, c := range glsl {
		switch {
		case c == '(' || c == '{':
			depth++
			if depth == 1 {
				start = i + 1
			}
		case depth == 1 && (c == ',' || c == ')' || c == '}'):
			list = append(list, strings.TrimSpace(glsl[start:i]))
			start = i + 1
		}
		if c == ')' || c == '}' {
			depth--
		}
	}
	return list
}

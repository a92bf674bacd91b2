package expression

// count, size and levels, which take a resource's name, and the camera's planes. The scope's Measurer knows their values.

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/ast"
)

// Measure is a question about a scene: a function and a resource's full name, or a variable alone.
type Measure struct{ Of, Resource string }

// What can be measured.
const (
	Count      = "count"
	Size       = "size"
	Levels     = "levels"
	Resolution = "resolution"
	Near       = "near"
	Far        = "far"
)

var measuringFunctions = []string{Count, Size, Levels}

func (m Measure) String() string {
	if m.Resource == "" {
		return m.Of
	}
	return m.Of + "(" + m.Resource + ")"
}

// Measurement is the answer to a Measure. The zero Measurement says that it is not known, or not yet.
type Measurement struct {
	Numbers       [3]float64
	Rows          int // how many of those count
	FollowsWindow bool
	Fault, Hint   string // why the question is wrong
}

// Measurer answers for one scene at one size.
type Measurer func(Measure) Measurement

// IsCameraPlane reports whether the name is near or far.
func IsCameraPlane(name string) bool { return name == Near || name == Far }

// WithMeasurer sets who is asked, before anything is compiled. Without one, every measure varies, and reads as zero.
func (s *Scope) WithMeasurer(measure Measurer) *Scope {
	s.shared.measure = measure
	return s
}

// AtOneSize makes constants of resolution and of all that follows the window. The Measurer is then asked for resolution too.
func (s *Scope) AtOneSize() *Scope {
	s.shared.atOneSize = true
	return s
}

// WithInputs gives a module's scope the full name of the resource for each of its inputs.
func (s *Scope) WithInputs(fullNames map[string]string) *Scope {
	s.params.inputs = fullNames
	return s
}

// fullName returns the scene's name for a resource that a module names. A suffix such as .previous stays.
func (p *params) fullName(name string) string {
	for base := name; base != ""; base = base[:max(strings.LastIndexByte(base, '.'), 0)] {
		if full, isInput := p.inputs[base]; isInput {
			return full + name[len(base):]
		}
	}
	if name == "swapchain" {
		return name
	}
	return p.module + name
}

// resourceNameEnd returns the end of the name at start, if that is the first argument of one of those functions. Else it returns start.
// Such a name may have a slash, a dot or a hyphen in it, and with quotes anything.
func resourceNameEnd(text []rune, start int) int {
	if unicode.IsSpace(text[start]) || !slices.Contains(measuringFunctions, functionBefore(text, start)) {
		return start
	}
	if end := quotedEnd(text, start); end > start {
		return end
	}
	end := start
	for isWordRune(runeAt(text, end)) || strings.ContainsRune("/.-", runeAt(text, end)) {
		end++
	}
	return end
}

// measureCall builds a call of one of those functions. A second argument of size is a mip level.
func (c *compiler) measureCall(function string, call *ast.CallNode, offset int) (*node, *Error) {
	args := call.Arguments
	hasLevel := function == Size && len(args) == 2
	if len(args) != 1 && !hasLevel || !isName(args[0]) {
		return nil, errorAt(offset, "%s takes the name of one resource", function).
			hint("write count(BUFFER), count(MESH), levels(IMAGE), size(IMAGE) or size(IMAGE, LEVEL)")
	}
	name, nameOffset := c.source(args[0])
	c.sizes.ofResource = true
	whole, err := c.measure(Measure{function, c.scope.params.fullName(strings.Trim(name, `"'`))}, nameOffset)
	if err != nil || !hasLevel {
		return whole, err
	}
	level, err := c.compile(args[1])
	if err != nil {
		return nil, err
	}
	isWholeNumber := level.value[0] >= 0 && level.value[0] == math.Trunc(level.value[0])
	if level.typ != float || level.varies == "" && !isWholeNumber && !c.unused {
		return nil, errorAt(offset, "the level of size must be a whole number from 0").hint("write size(" + name + ", 1) for the second")
	}
	return elementwise(sideOfLevel, whole, level).named("size of level"), nil
}

func sideOfLevel(side, level, _ float64) float64 {
	return max(math.Floor(side/math.Exp2(math.Floor(max(level, 0)))), 1)
}

func isName(tree ast.Node) bool {
	_, is := tree.(*ast.IdentifierNode)
	return is
}

// windowVariable builds resolution or aspect as a constant.
func (c *compiler) windowVariable(v *variable, offset int) (*node, *Error) {
	size, err := c.measure(Measure{Of: Resolution}, offset)
	if err != nil {
		return nil, err
	}
	return &node{typ: v.typ, value: v.read(Inputs{Resolution: [2]float64(size.value[:])})}, nil
}

// measure builds a constant, or for what follows the window a variable of that name, which a resize leaves the same.
func (c *compiler) measure(m Measure, offset int) (*node, *Error) {
	shared := c.scope.shared
	answer := Measurement{Rows: 1, FollowsWindow: true}
	if shared.measure != nil {
		answer = shared.measure(m)
	} else if m.Of == Size {
		answer.Rows = 2
	}
	if answer.Fault != "" {
		return nil, errorAt(offset, "%s", answer.Fault).hint(answer.Hint)
	}
	if answer.Rows == 0 {
		unknown := errorAt(offset, "%s is not known", m)
		unknown.Awaits = &m
		return nil, unknown
	}
	c.sizes.add(sizes{first: m, followWindow: answer.FollowsWindow})
	t := Type{answer.Rows, 1}
	var value Value
	copy(value[:], answer.Numbers[:])
	if shared.atOneSize || !answer.FollowsWindow {
		return &node{typ: t, value: value}, nil
	}
	return &node{typ: t, name: m.String(), varies: m.Of, read: func(Inputs) Value { return value }}, nil
}

// sizes sums up what a source measures, with its params expanded.
type sizes struct {
	first        Measure
	ofResource   bool
	followWindow bool
}

func (s *sizes) add(other sizes) {
	s.first = cmp.Or(s.first, other.first)
	s.ofResource = s.ofResource || other.ofResource
	s.followWindow = s.followWindow || other.followWindow
}

// Measures returns one of the things that the program has asked its Measurer for, and whether there is any.
func (p *Program) Measures() (Measure, bool) { return p.sizes.first, p.sizes.first != Measure{} }

// MeasuresResource reports whether the source calls count, size or levels.
func (p *Program) MeasuresResource() bool { return p.sizes.ofResource }

// FollowsWindow reports whether a resize can change something that the program has measured.
func (p *Program) FollowsWindow() bool { return p.sizes.followWindow }

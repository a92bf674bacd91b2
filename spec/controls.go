package spec

// The panel's controls.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// Control is an entry of controls: how the panel shows the param of that name.
type Control struct {
	Range   Value[[2]float64] `key:"range"`
	Step    Value[float64]    `key:"step"`
	Options Value[[]Data]     `key:"options"`
	Broken  bool
}

// ParamKind is what a param's value is to a control.
type ParamKind int

// The kinds. A control can choose among options of any kind, but has no other way to show an OtherParam.
const (
	OtherParam   ParamKind = iota
	NumbersParam           // a number, a vector or a flat list
	ColorParam             // written in hex
	BooleanParam
)

// Param returns the value of the param of that name, as it is written.
func (s *Scene) Param(name string) (Data, bool) {
	if i := slices.IndexFunc(s.Params, func(p Entry[Data]) bool { return p.Name == name }); i >= 0 {
		return s.Params[i].Value, true
	}
	return Data{}, false
}

// Numbers works out a value that may use the scene's params. Time, the sizes and all input count as zero.
func (s *Scene) Numbers(value Data) ([]float64, ParamKind) {
	const mostParts = 16
	if color := value.Color(); color != nil {
		return color.Channels, ColorParam
	}
	if value.Map != nil || len(value.List) > mostParts {
		return nil, OtherParam
	}
	if value.List != nil {
		var numbers []float64
		for _, item := range value.List {
			part, kind := s.Numbers(item)
			numbers = append(numbers, part...)
			if len(part) != 1 || kind != NumbersParam {
				return nil, OtherParam
			}
		}
		return numbers, NumbersParam
	}
	if number, ok := tree.ParseNumber(value.Text); ok {
		return []float64{number}, NumbersParam
	}
	program, err := s.paramScope().Compile(value.Text)
	if err != nil || program.Type().Columns > 1 {
		return nil, OtherParam
	}
	var result expression.Value
	program.Eval(&expression.Inputs{}, &result)
	if program.IsTruth() {
		return result[:1], BooleanParam
	}
	return result[:program.Type().Rows], NumbersParam
}

func (s *Scene) paramScope() *expression.Scope {
	sources := map[string]string{}
	for _, param := range s.Params {
		sources[param.Name] = param.Value.Source()
		if param.Value.Map != nil {
			delete(sources, param.Name)
		}
	}
	return expression.NewScope(sources).WithCamera(s.Camera != nil)
}

// Source writes the value as an expression, in which a list or a colour is a vector or a matrix.
func (d Data) Source() string {
	var items []string
	if color := d.Color(); color != nil {
		for _, channel := range color.Channels {
			items = append(items, strconv.FormatFloat(channel, 'g', -1, 64))
		}
	} else if d.List == nil {
		return d.Text
	}
	for _, item := range d.List {
		items = append(items, item.Source())
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// Override writes the value as WithParams and --set take it.
func (d Data) Override() string {
	if d.List == nil && d.Map == nil {
		return d.Text
	}
	var items []string
	for _, item := range d.List {
		items = append(items, OverrideAsYAML(item.Override()))
	}
	for _, entry := range d.Map {
		items = append(items, strconv.Quote(entry.Name)+": "+OverrideAsYAML(entry.Value.Override()))
	}
	if d.Map != nil {
		return "{" + strings.Join(items, ", ") + "}"
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// OverrideAsYAML writes a value that WithParams takes as it can stand anywhere in a scene, on one line.
func OverrideAsYAML(text string) string {
	text = strings.TrimSpace(text)
	_, isNumber := tree.ParseNumber(text)
	isBool := text == "true" || text == "false"
	isCollection := strings.HasPrefix(text, "[") || strings.HasPrefix(text, "{")
	if isNumber || isBool || isCollection {
		return strings.ReplaceAll(text, "\n", " ")
	}
	return strconv.Quote(text)
}

func (s *Scene) checkControls(found *Diagnostics) {
	for _, entry := range s.Controls {
		value, isParam := s.Param(entry.Name)
		if !isParam {
			s.reportUnknownParam(entry.Name, entry.Pos, "control", found)
		} else if !entry.Value.Broken && (value.Text != "" || value.List != nil || value.Map != nil) {
			s.checkControl(entry, value, found)
		}
	}
}

func (s *Scene) checkControl(entry Entry[Control], value Data, found *Diagnostics) {
	c := &entry.Value
	name := entry.Name
	sliderKey := "range"
	sliderAt := c.Range.Pos
	if !c.Range.Written() {
		sliderKey = "step"
		sliderAt = c.Step.Pos
	}
	slides := sliderAt.Line > 0
	width := c.Range.V[1] - c.Range.V[0]
	switch _, kind := s.Numbers(value); {
	case c.Options.Written() && slides:
		found.Errorf(sliderAt, diag.Conflict, "options and %s cannot both be given", sliderKey).Hintf("remove one of them")
	case c.Options.Written():
	case kind == OtherParam && s.isMistake(value): // which is reported where the param is
	case kind == OtherParam:
		found.Errorf(entry.Pos, diag.WrongType, "the param %s is no number, vector, colour or boolean, so it has no slider", name).
			Hintf("list the values to choose from under options, or make a param of each part")
	case kind == BooleanParam && slides:
		found.Errorf(sliderAt, diag.Conflict, "%s does not apply to %s, which is a boolean and gets a box", sliderKey, name).
			Hintf("write %s: {}, or make the param a number", name)
	case kind == ColorParam && slides:
		found.Errorf(sliderAt, diag.Conflict, "%s does not apply to %s, which is a hex colour", sliderKey, name).
			Hintf("write %s: {}, or make the param a list such as [1, 0.5, 0]", name)
	case c.Range.Written() && width <= 0:
		found.Errorf(c.Range.Pos, diag.BadValue, "the range of %s ends at %v, which is not above its start, %v",
			name, c.Range.V[1], c.Range.V[0]).
			Hintf("write [least, greatest]")
	case c.Range.Written() && c.Step.V > width:
		found.Errorf(c.Step.Pos, diag.BadValue, "the step of %s, %v, is more than its whole range", name, c.Step.V).
			Hintf("make the step smaller, or the range wider")
	}
}

func (s *Scene) isMistake(value Data) bool {
	if value.List != nil || value.Map != nil {
		return false
	}
	_, err := s.paramScope().Compile(value.Text)
	return err != nil
}

func (s *Scene) reportUnknownParam(name string, at Pos, purpose string, found *Diagnostics) {
	names := make([]string, len(s.Params))
	for i, param := range s.Params {
		names[i] = param.Name
	}
	unknown := found.Errorf(at, diag.UnknownName, "there is no param %q to %s", name, purpose)
	unknown.Hintf("give it a value under params")
	if len(names) > 0 {
		unknown.Suggest(name, "params", names)
	}
}

package tune

// A scene's controls, as the panel shows them.

import (
	"math"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/live/panel"
	"github.com/vkrun/vkrun/spec"
)

func controlOf(scene *spec.Scene, param string) *spec.Control {
	if i := slices.IndexFunc(scene.Controls, func(c spec.Entry[spec.Control]) bool { return c.Name == param }); i >= 0 {
		return &scene.Controls[i].Value
	}
	return nil
}

// Controls returns the controls with their present values.
func (t *Tuning) Controls() (controls []panel.Control) {
	scene := t.Graph.Scene()
	for _, entry := range scene.Controls {
		if control, ok := t.control(scene, entry.Name); ok {
			controls = append(controls, control)
		}
	}
	return controls
}

// control is false for a param without a control, or one that --set has given a value that no slider can show.
func (t *Tuning) control(scene *spec.Scene, name string) (c panel.Control, ok bool) {
	source := controlOf(scene, name)
	if source == nil {
		return c, false
	}
	value, _ := scene.Param(name)
	numbers, kind := scene.Numbers(value)
	c = panel.Control{Name: name, Values: numbers, IsList: value.List != nil, Step: source.Step.V}
	_, c.Changed = t.moved[name]
	switch {
	case source.Options.Written():
		for _, option := range source.Options.V {
			c.Options = append(c.Options, option.Override())
		}
		c.Kind = panel.Options
		c.Chosen = slices.Index(c.Options, value.Override())
	case kind == spec.BooleanParam:
		c.Kind = panel.Box
	case kind == spec.ColorParam:
		c.Kind = panel.Color
	case len(numbers) == 0:
		return c, false
	case source.Range.Written():
		c.Min, c.Max = source.Range.V[0], source.Range.V[1]
	default:
		c.Min, c.Max = defaultRange(t.savedNumbers(name))
	}
	if t.onlyWhole[name] {
		c.Step = 1
		c.Min = math.Ceil(c.Min)
		c.Max = max(math.Floor(c.Max), c.Min+1)
	}
	return c, true
}

func (t *Tuning) savedNumbers(name string) []float64 {
	value, _ := t.saved.Param(name)
	numbers, _ := t.saved.Numbers(value)
	return numbers
}

func defaultRange(values []float64) (least, greatest float64) {
	greatest = 1
	for _, value := range values {
		if math.Abs(value) > 1 {
			greatest = max(greatest, min(2*math.Abs(value), math.MaxFloat32))
		}
	}
	if slices.ContainsFunc(values, func(value float64) bool { return value < 0 }) {
		least = -greatest
	}
	return least, greatest
}

func isFraction(x float64) bool { return x != math.Trunc(x) }

// settle rounds the value of a slider that has no step, if the scene takes only whole numbers there, as for a count or an int.
// Only compiling tells that, so it is tried when the slider first comes to a fraction.
func (t *Tuning) settle(g *graph.Graph, name, text string) string {
	c, ok := t.control(g.Scene(), name)
	onlyWhole, known := t.onlyWhole[name]
	mayBeWhole := onlyWhole
	if !known {
		mayBeWhole = c.Step == 0 && !slices.ContainsFunc(t.savedNumbers(name), isFraction)
	}
	if !ok || c.Kind != panel.Sliders || !mayBeWhole {
		return text
	}
	c.Values, _ = g.Scene().Numbers(spec.Data{Text: text})
	if inside, isList := strings.CutPrefix(text, "["); isList {
		var list spec.Data
		for item := range strings.SplitSeq(strings.TrimSuffix(inside, "]"), ",") {
			list.List = append(list.List, spec.Data{Text: strings.TrimSpace(item)})
		}
		c.Values, _ = g.Scene().Numbers(list)
	}
	if !slices.ContainsFunc(c.Values, isFraction) {
		return text
	}
	for i, value := range c.Values {
		c.Values[i] = math.Round(value) + 0
	}
	if !known {
		if _, valid := isValidWith(g, map[string]string{name: text}); valid {
			t.onlyWhole[name] = false
			return text
		}
		if _, valid := isValidWith(g, map[string]string{name: c.Text()}); valid {
			t.onlyWhole[name] = true
		}
	}
	return c.Text()
}

// Package tune keeps a running scene's params as the panel has moved them, across saves of the scene. It knows nothing of Vulkan.
//
// A Tuning is the scene as it was saved, and the same scene with the moved values. It never changes: each move or save
// makes another, on any goroutine, and the window takes that one only once its frame has been built.
package tune

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Tuning is a scene with some of its params moved. Their values are text, as spec's WithParams takes it.
type Tuning struct {
	Graph *graph.Graph

	saved *spec.Scene // with --set applied
	moved map[string]string
	// onlyWhole says, of the sliders that have been at a fraction, whether the scene refused it.
	onlyWhole map[string]bool
}

// New returns a graph with nothing moved.
func New(g *graph.Graph) *Tuning { return &Tuning{Graph: g, saved: g.Scene()} }

func textOf(scene *spec.Scene, param string) string {
	value, _ := scene.Param(param)
	return value.Override()
}

// With moves params. It is nil if there are errors, and compiling its graph may find more.
func (t *Tuning) With(values map[string]string) (*Tuning, spec.Diagnostics) {
	next := &Tuning{saved: t.saved, moved: map[string]string{}, onlyWhole: map[string]bool{}}
	maps.Copy(next.moved, t.moved)
	maps.Copy(next.onlyWhole, t.onlyWhole)
	values = maps.Clone(values)
	for name := range values {
		values[name] = next.settle(t.Graph, name, values[name])
		next.moved[name] = values[name]
		if values[name] == textOf(t.saved, name) {
			delete(next.moved, name)
		}
	}
	var found spec.Diagnostics
	next.Graph, found = t.Graph.WithParams(values)
	if next.Graph == nil {
		return nil, found
	}
	return next, nil
}

func isValidWith(g *graph.Graph, values map[string]string) (*graph.Graph, bool) {
	g, _ = g.WithParams(values)
	if g == nil {
		return nil, false
	}
	compiled, _ := g.Compile(graph.Target{Setting: plan.Setting{Windowed: true}})
	return g, compiled != nil
}

// Reshapes reports whether moving those params may give the frame other passes, resources or sizes.
func (t *Tuning) Reshapes(values map[string]string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(values)), t.Graph.Scene().ShapesFrame)
}

// Saved returns the tuning of the scene as it has been saved again. A moved value stays, unless the save has changed its param,
// has removed its control, or is invalid with it. The notes are for the user.
func (t *Tuning) Saved(g *graph.Graph) (next *Tuning, notes []string) {
	scene := g.Scene()
	kept := map[string]string{}
	for _, param := range scene.Params {
		before, existed := t.saved.WrittenParam(param.Name)
		now, _ := scene.WrittenParam(param.Name)
		changed := existed && before.Override() != now.Override()
		applies := param.Value.Override()
		if changed && now.Override() != applies {
			notes = append(notes, fmt.Sprintf("%s is saved as %s, but --set %s=%s hides that", param.Name, now.Override(), param.Name, applies))
		}
		if value, isMoved := t.moved[param.Name]; isMoved && !changed && controlOf(scene, param.Name) != nil {
			kept[param.Name] = value
		}
	}
	if len(kept) == 0 {
		return New(g), notes
	}
	moved, valid := isValidWith(g, kept)
	if !valid {
		return New(g), append(notes, "the saved scene is invalid with the values of the controls, so those are reset")
	}
	return &Tuning{Graph: moved, saved: scene, moved: kept}, notes
}

// Resets returns the values that take every move back.
func (t *Tuning) Resets() map[string]string {
	values := map[string]string{}
	for name := range t.moved {
		values[name] = textOf(t.saved, name)
	}
	return values
}

// Since returns what a replay must set to get here from an earlier tuning, or with nil from the scene's file.
func (t *Tuning) Since(earlier *Tuning) map[string]string {
	values := map[string]string{}
	for _, param := range t.Graph.Scene().Params {
		before, existed := t.saved.WrittenParam(param.Name)
		if earlier != nil {
			before, existed = earlier.Graph.Scene().Param(param.Name)
			_, was := earlier.moved[param.Name]
			_, is := t.moved[param.Name]
			existed = existed && (was || is)
		}
		if text := param.Value.Override(); existed && text != before.Override() {
			values[param.Name] = text
		}
	}
	return values
}

// YAML writes the params that differ from the scene's file, and the camera if it has moved, to be pasted there.
func (t *Tuning) YAML(camera *input.Camera) string {
	var text strings.Builder
	changed := t.Since(nil)
	if len(changed) > 0 {
		text.WriteString("params:\n")
	}
	for _, param := range t.saved.Params {
		if value, ok := changed[param.Name]; ok {
			fmt.Fprintf(&text, "  %s: %s\n", diag.Scalar(param.Name), spec.OverrideAsYAML(value))
		}
	}
	if v := camera.View; camera.Moved() {
		fmt.Fprintf(&text, "camera:\n  eye: %s\n  target: %s\n", pointAsYAML(v.Eye, &v), pointAsYAML(v.Target, &v))
	}
	if text.Len() == 0 {
		return "# nothing differs from " + t.saved.File + "\n"
	}
	return text.String()
}

// pointAsYAML gives five digits, and more where the camera is far from the origin and close to its target.
func pointAsYAML(p [3]float64, v *input.View) string {
	var farthest, sight float64
	for axis := range p {
		farthest = max(farthest, math.Abs(p[axis]))
		sight = max(sight, math.Abs(v.Eye[axis]-v.Target[axis]))
	}
	digits := 5 + int(min(max(math.Log10(farthest/sight), 0), 12))
	return fmt.Sprintf("[%.*g, %.*g, %.*g]", digits, p[0]+0, digits, p[1]+0, digits, p[2]+0)
}

package graph

// The same scene with other values of its params, as the panel and a script's set make it.

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// WithParams returns the graph of the scene with those params overridden, or nil and the errors of reading it so.
// Compile may find more. It reads no file and compiles no shader that g has already.
func (g *Graph) WithParams(values map[string]string) (*Graph, spec.Diagnostics) {
	scene, found, err := g.scene.WithParams(values)
	if err != nil {
		found.Errorf(diag.Start(g.scene.File), diag.BadValue, "%v", err).
			Hintf("name one of the scene's params, and write its value as the scene would")
	}
	if found.HasErrors() {
		return nil, found.Errors()
	}
	next := *g
	next.scene = scene
	if slices.ContainsFunc(slices.Collect(maps.Keys(values)), g.scene.ShapesFrame) {
		next.inputs = g.loader.stage().Again(g.ctx, scene, g.scene, g.inputs)
		next.found = nil
	}
	return next.atOwnSize(), nil
}

// AfterInput returns the graph and the target as an entry of the scene's input leaves them, given those from before it.
// The graph is nil if there are errors.
func (g *Graph) AfterInput(target Target, index int) (*Graph, Target, spec.Diagnostics) {
	entry := &g.scene.Input[index]
	target.InputDone = index + 1
	if entry.Size != nil {
		target.Width, target.Height = entry.Size[0], entry.Size[1]
	}
	if entry.Windows != nil {
		sizes := map[string]vk.Extent2D{}
		maps.Copy(sizes, target.WindowSizes)
		for _, window := range entry.Windows {
			sizes[window.Name] = vk.Extent2D{Width: uint32(window.Value[0]), Height: uint32(window.Value[1])}
		}
		target.WindowSizes = sizes
	}
	if entry.Set == nil {
		return g, target, nil
	}
	next, found := g.WithParams(entry.Params())
	if next != nil { // params may have worked out the input's own numbers, which must not change on the way
		next.scene.Input = g.scene.Input
	}
	return next, target, found
}

// CheckInput compiles the scene as each entry of its input that sets a param or a size leaves it, and returns the errors of
// the first with which it fails. Of a long recording it checks only the start: a run reports the rest when it gets there.
// If none fails, it warns of the images that lose their contents on the way.
func (g *Graph) CheckInput(target Target) (warnings spec.Diagnostics) {
	formats := formatWatch{graph: g, target: target}
	for i, tried := 0, 0; i < len(g.scene.Input) && tried < limit.TriedPasses; i++ {
		entry := &g.scene.Input[i]
		if entry.Set == nil && !entry.Resizes() {
			continue
		}
		var found spec.Diagnostics
		var compiled *Plan
		g, target, found = g.AfterInput(target, i)
		if g != nil {
			compiled, found = g.Compile(target)
		}
		if found.HasErrors() {
			return BlameInput(entry, found.Errors())
		}
		warnings = append(warnings, formats.see(g, compiled, entry.Pos, fmt.Sprint("in frame ", entry.Frame))...)
		tried += g.cost()
	}
	return warnings
}

// cost is what one compile counts for in limit.TriedPasses.
func (g *Graph) cost() int { return 16 + len(g.scene.Passes) + len(g.scene.Params) }

// BlameInput moves the errors that an entry of input brings about to that entry. Each then says where it was found.
func BlameInput(entry *spec.InputEntry, found spec.Diagnostics) spec.Diagnostics {
	at := entry.Pos
	changes := []string(nil)
	for i, param := range entry.Set {
		changes = append(changes, param.Name+" = "+param.Value.Override())
		if i == 0 {
			at = param.Pos
		}
	}
	if entry.Size != nil {
		changes = append(changes, fmt.Sprintf("the size %dx%d", entry.Size[0], entry.Size[1]))
	}
	for _, window := range entry.Windows {
		changes = append(changes, fmt.Sprintf("%s at %dx%d", window.Name, window.Value[0], window.Value[1]))
	}
	blamed := slices.Clone(found)
	for i := range blamed {
		blamed[i] = blame(blamed[i], at, fmt.Sprintf("with %s in frame %d", strings.Join(changes, ", "), entry.Frame))
	}
	return blamed
}

func blame(d diag.Diagnostic, at diag.Pos, cause string) diag.Diagnostic {
	d.Message = cause + ": " + d.Message
	foundAt := d.Pos
	d.Pos = at
	d.Fixes = nil // they would suit only these values
	if !strings.HasPrefix(foundAt.File, diag.Override) {
		d.Message += " (at " + foundAt.String() + ")"
		d.Relate(foundAt, "where the error shows")
	}
	return d
}

// CheckControls warns of each control with which the panel can make the scene invalid, or an image lose its contents.
// It tries every option, both states of a box and both ends of a range, with the other params as they are.
func (g *Graph) CheckControls() (warnings spec.Diagnostics) {
	room := limit.TriedPasses
	window := Target{Setting: plan.Setting{Windowed: true, Reloads: true}}
	formats := formatWatch{graph: g, target: window}
	for _, control := range g.scene.Controls {
		for _, value := range g.extremes(control) {
			room -= g.cost()
			if room < 0 || g.ctx.Err() != nil {
				return warnings
			}
			tried, found := g.WithParams(map[string]string{control.Name: value})
			var compiled *Plan
			if tried != nil {
				compiled, found = tried.Compile(window)
			}
			if found.HasErrors() {
				warning := blame(found.Errors()[0], control.Pos, fmt.Sprintf("the control can set %s to %s, with which the scene is invalid",
					control.Name, value))
				warning.Severity = diag.Warning
				warning.Hint = "keep the control to values that work; the panel refuses the others"
				warnings = append(warnings, warning)
				break
			}
			warnings = append(warnings, formats.see(tried, compiled, control.Pos, fmt.Sprintf("with %s = %s", control.Name, value))...)
		}
	}
	return warnings
}

func (g *Graph) extremes(control spec.Entry[spec.Control]) (values []string) {
	for _, option := range control.Value.Options.V {
		values = append(values, option.Override())
	}
	written, _ := g.scene.Param(control.Name)
	numbers, kind := g.scene.Numbers(written)
	if kind == spec.BooleanParam && values == nil {
		return []string{strconv.FormatBool(numbers[0] == 0)}
	}
	for i := 0; i < 2 && control.Value.Range.Written(); i++ {
		end := strconv.FormatFloat(control.Value.Range.V[i], 'f', -1, 64)
		if len(numbers) > 1 || written.List != nil {
			end = "[" + strings.Join(slices.Repeat([]string{end}, len(numbers)), ", ") + "]"
		}
		values = append(values, end)
	}
	return values
}

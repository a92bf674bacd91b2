package spec

// Computed values that depend on sizes. Load leaves them out, and package graph has them worked out for each size of the windows.

import (
	"maps"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/expand"
)

// LoopFormula is the sources of a repeat's keys. One that is not written is empty.
//
//	Count, From, To, Step string
type LoopFormula = expand.Loop

func (s *Scene) sizes() expand.Sizes {
	if s.source == nil {
		return expand.Sizes{}
	}
	return s.source.sizes
}

// FollowsWindow reports whether a resize can change a computed value. Only the scene of a graph knows.
func (s *Scene) FollowsWindow() bool {
	for _, answer := range s.sizes().Asked {
		if answer.FollowsWindow {
			return true
		}
	}
	return false
}

// Formula returns the expression that the value at a place came of, if a resize can change that value: by itself, or through
// the index of a loop. The items of a list that is one expression all have its place. Via says which params and indexes it sees.
func (s *Scene) Formula(at Pos) (source string, follows bool) {
	source, follows = s.sizes().Formulas[at]
	return source, follows
}

// LoopFormula is Formula for the loop that a round is of.
func (s *Scene) LoopFormula(round *Expansion) (sources LoopFormula, follows bool) {
	sources, follows = s.sizes().Loops[round.At]
	return sources, follows
}

// DeclaredByFormula reports whether a resource's declaration has a value with a Formula.
func (s *Scene) DeclaredByFormula(resource string) bool { return s.sizes().Follow[resource] }

// Measures lists what the computed values ask for. It is for vkrun's own commands, as are the methods below.
func (s *Scene) Measures() []expression.Measure {
	return slices.SortedFunc(maps.Keys(s.sizes().Asked), func(a, b expression.Measure) int { return strings.Compare(a.String(), b.String()) })
}

// Misfits returns the errors that the scene's sizes give the expectation of that index, which is then Broken.
// They are not among the scene's findings, since the expectation may be for a frame of another size.
func (s *Scene) Misfits(expectation int) Diagnostics { return s.sizes().Misfits[expectation] }

// NeedsMeasures reports whether there are any.
func (s *Scene) NeedsMeasures() bool { return len(s.sizes().Asked) > 0 }

// Disagreement returns a measure for which the scene was expanded with another answer than this, if there is one.
func (s *Scene) Disagreement(measure expression.Measurer) (expression.Measure, bool) {
	for _, m := range s.Measures() {
		if measure(m) != s.sizes().Asked[m] {
			return m, true
		}
	}
	return expression.Measure{}, false
}

// WithMeasures expands the scene again with those answers. It is nil if a limit is met.
// The findings are those that Load or WithParams has not given.
func (s *Scene) WithMeasures(measure expression.Measurer) (*Scene, Diagnostics) {
	scene, found := s.expandAgain(s.source, measure)
	given := s.source.found
	if scene != nil {
		scene.source.found = given
		scene.takeSettings(s)
	}
	return scene, slices.DeleteFunc(found, func(d Diagnostic) bool {
		return slices.ContainsFunc(given, func(other Diagnostic) bool { return d.Pos == other.Pos && d.Message == other.Message })
	})
}

// takeSettings copies what no size can change, since a caller may have.
func (s *Scene) takeSettings(from *Scene) {
	s.Instance = from.Instance
	s.Device = from.Device
	s.Window = from.Window
	s.Windows = from.Windows
	s.Swapchain = from.Swapchain
	s.Camera = from.Camera
	s.Input = from.Input
}

// Unmeasured reports whether values are still left out, and returns an error for each ring of declarations that wait for each other.
// A value that waits for no ring waits for a resource with an error of its own.
func (s *Scene) Unmeasured() (rings Diagnostics, waits bool) {
	all := s.sizes().Waits
	waitOf := map[string]expand.Wait{}
	for _, wait := range slices.Backward(all) {
		waitOf[wait.In] = wait
	}
	delete(waitOf, "")
	seen := map[string]bool{}
	for _, wait := range all {
		var path []string
		name := wait.In
		for ; name != "" && !seen[name]; name = awaited(waitOf[name], waitOf) {
			seen[name] = true
			path = append(path, name)
		}
		if start := slices.Index(path, name); start >= 0 {
			rings.Errorf(waitOf[name].At, diag.Expression, "the size of %s depends on itself: %s -> %[1]s",
				name, strings.Join(path[start:], " -> ")).
				Hintf("give one of these a size that does not use count, size or levels of the others; a param can hold what they share")
		}
	}
	return rings, len(all) > 0
}

// awaited returns the waiting declaration that a value waits for, or "". NAME.previous and MESH.PART are declared with NAME and MESH.
func awaited(wait expand.Wait, waitOf map[string]expand.Wait) string {
	name := wait.For.Resource
	for name != "" && waitOf[name].In == "" {
		name = name[:max(strings.LastIndexByte(name, '.'), 0)]
	}
	return name
}

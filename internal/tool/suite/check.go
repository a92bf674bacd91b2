package suite

import (
	"context"
	"slices"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/parallel"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/plan"
)

// batchSize bounds how many scenes' textures and meshes are in memory at once, at one compiler launch for each batch.
const batchSize = 512

// Validate adds to each entry's findings, also against each of those devices.
func Validate(ctx context.Context, loader graph.Loader, entries []*Entry, profiles []*caps.Device) {
	for batch := range slices.Chunk(entries, batchSize) {
		for e, g := range check(ctx, loader, batch, profiles) {
			e.Found = append(e.Found, g.CheckControls()...).Sorted()
		}
	}
}

// check is Validate for one batch, but for the controls, which only a window has. It returns the graphs that have no errors.
func check(ctx context.Context, loader graph.Loader, entries []*Entry, profiles []*caps.Device) map[*Entry]*graph.Graph {
	readable := slices.DeleteFunc(slices.Clone(entries), func(e *Entry) bool { return e.Scene == nil })
	graphs := map[*Entry]*graph.Graph{}
	for i, g := range loader.NewAll(ctx, Scenes(readable)) {
		graphs[readable[i]] = g
	}
	parallel.Each(readable, func(e *Entry) {
		compiled, found := graphs[e].Compile(graph.Target{})
		if compiled != nil {
			found = append(found, graphs[e].CheckInput(graph.Target{})...)
		}
		isValid := compiled != nil && !found.HasErrors()
		for i := 0; isValid && i < len(profiles); i++ {
			target := graph.Target{Setting: plan.Setting{Device: profiles[i]}}
			_, more := graphs[e].Compile(target)
			if !more.HasErrors() {
				more = append(more, graphs[e].CheckInput(target)...)
			}
			found = append(found, more...)
		}
		e.Found = append(e.Found, found...).Sorted()
	})
	for _, e := range readable {
		if e.Found.HasErrors() {
			delete(graphs, e)
		}
	}
	return graphs
}

// OnlyLacksCompiler reports whether there are errors, and all of them are for want of a shader compiler.
func OnlyLacksCompiler(found diag.List) bool {
	errors := found.Errors()
	return len(errors) > 0 && !slices.ContainsFunc(errors, func(d diag.Diagnostic) bool { return d.Code != diag.NoCompiler })
}

package graph

import (
	"cmp"
	"context"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/lower"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
	"github.com/vkrun/vkrun/spec"
)

// Loader makes graphs as New does, with a context. The zero Loader is ready to use.
type Loader struct {
	// Tools is for vkrun's own commands, which keep a compiler waiting. With nil, each load launches one if it needs to.
	Tools *toolchain.Toolchain
}

// New reads what the scene refers to, from the scene's own Files. Compile reports what went wrong.
//
// When ctx ends, the shader compiler is killed and no further file is decoded. Compile then fails with an error that says so.
// The graph is bound to ctx, as by WithContext.
func (l Loader) New(ctx context.Context, scene *spec.Scene) *Graph {
	return l.NewAll(ctx, []*spec.Scene{scene})[0]
}

// NewAll is New for many scenes, with one launch of the shader compiler for all of them.
func (l Loader) NewAll(ctx context.Context, scenes []*spec.Scene) []*Graph {
	return l.newAll(ctx, scenes, nil)
}

func (l Loader) newAll(ctx context.Context, scenes []*spec.Scene, earlier *load.Cache) []*Graph {
	graphs := make([]*Graph, len(scenes))
	for i, inputs := range l.stage().All(ctx, scenes, earlier) {
		loaded := &Graph{scene: scenes[i], inputs: inputs, loader: l, ctx: ctx}
		graphs[i] = loaded.atOwnSize()
	}
	return graphs
}

// Precompile puts the scenes' shaders in the shader cache, with one launch of the compiler for all of them, and reads nothing else.
// New then launches none for these scenes, in this process or another.
func (l Loader) Precompile(ctx context.Context, scenes []*spec.Scene) {
	l.stage().Precompile(ctx, scenes)
}

func (l Loader) stage() load.Loader {
	return load.Loader{Tools: cmp.Or(l.Tools, &toolchain.Toolchain{}), ShadersOf: lower.Shaders}
}

// New is that of a zero Loader, and cannot be cancelled.
func New(scene *spec.Scene) *Graph { return Loader{}.New(context.Background(), scene) }

// NewAll is that of a zero Loader, and cannot be cancelled.
func NewAll(scenes []*spec.Scene) []*Graph { return Loader{}.NewAll(context.Background(), scenes) }

// Precompile is that of a zero Loader, and cannot be cancelled.
func Precompile(scenes []*spec.Scene) { Loader{}.Precompile(context.Background(), scenes) }

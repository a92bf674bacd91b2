package graph_test

import (
	"context"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/testkit/compilers"
	"github.com/vkrun/vkrun/spec"
)

func expectCancelled(t *testing.T, g *graph.Graph) {
	t.Helper()
	plan, found := g.Compile(graph.Target{})
	if plan != nil || len(found.Errors()) == 0 || !strings.Contains(found.Errors()[0].Message, "cancelled") {
		t.Errorf("there is a plan: %v, with %v", plan != nil, found)
	}
}

func TestALoadCanBeCancelled(t *testing.T) {
	b := compilers.NewBench(t)
	b.Install("glslc", "while :; do :; done")
	for name, data := range filesOfEveryKind(t) {
		b.Write(name, data)
	}
	scene, _ := spec.Load("scene.yaml")
	ctx, cancel := context.WithCancel(t.Context())
	loaded := make(chan *graph.Graph, 1)
	go func() { loaded <- graph.Loader{}.New(ctx, scene) }()
	compilers.Eventually(t, "the compiler runs", func() bool { return b.Launches() == 1 })
	cancel()
	g := <-loaded
	expectCancelled(t, g)
	expectCancelled(t, g.WithContext(t.Context())) // what was cut short stays so
	expectCancelled(t, g.Reload(scene).WithContext(t.Context()))
	b.ExpectLaunches(1)
	b.ExpectNoScratch()
}

func TestAGraphWhoseFilesWereNotReadDoesNotCompile(t *testing.T) {
	unsaved := new(spec.Files).With("table.bin", []byte("four"))
	unsaved = unsaved.With("scene.yaml", []byte("buffers: {table: {file: table.bin}}\npasses: [{clear: {}}, present]"))
	scene, _ := spec.LoadFrom(unsaved, "scene.yaml")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	cut := graph.Loader{}.New(ctx, scene).WithContext(t.Context())
	expectCancelled(t, cut)
	whole := cut.Reload(scene)
	if plan, found := whole.Compile(graph.Target{}); plan == nil {
		t.Errorf("a reload fails too: %v", found)
	}
	expectCancelled(t, whole.WithContext(ctx))
}

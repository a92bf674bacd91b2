package loop

import (
	"maps"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/live/tune"
	"github.com/vkrun/vkrun/spec"
)

func TestParamsAndSavesWaitForTheChangeUnderWay(t *testing.T) {
	scene, _ := spec.Parse("scene.yaml", []byte("params: {a: 1, b: 1}\npasses: [{clear: {}}, present]"))
	saved := graph.New(scene)
	saves := make(chan *graph.Graph, 1)
	r := reloader{running: tune.New(saved), saves: saves}
	moved, _ := r.running.With(map[string]string{"a": "2"})
	r.start(func() change { return change{tuning: moved} })

	saves <- saved
	r.ask(map[string]string{"b": "2"})
	r.askReset()
	r.ask(map[string]string{"b": "3"})
	r.await()
	if r.takeSave() != nil || r.takeWanted() != nil {
		t.Fatal("a second change has begun")
	}
	ready, isReady := r.takeReady()
	if !isReady {
		t.Fatal("await has lost the change")
	}
	r.unbuilt = &ready
	if r.takeWanted() != nil {
		t.Fatal("params do not wait until the change is built")
	}
	if r.takeSave() != saved || r.latest() != moved {
		t.Fatal("a save does not build on the change")
	}
	r.running = r.takeUnbuilt().tuning
	want := map[string]string{"a": "1", "b": "3"}
	if got := r.takeWanted(); !maps.Equal(got, want) || !r.isSettled() {
		t.Errorf("the reset and the move after it give %v, want %v", got, want)
	}
}

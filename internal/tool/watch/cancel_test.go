package watch

import (
	"context"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vkrun/vkrun/graph"
)

func TestANewerSaveCancelsASlowBuild(t *testing.T) {
	path := filepath.Join(t.TempDir(), "scene.yaml")
	save := func() {
		if err := os.WriteFile(path, nil, 0o600); err != nil {
			t.Error(err)
		}
	}
	var builds atomic.Int32
	reported := make(chan int32, 16)
	_, err := Start(t.Context(), []string{path}, time.Now(), func(ctx context.Context) (*graph.Graph, []string, func()) {
		number := builds.Add(1)
		if number == 1 {
			save()
			<-ctx.Done()
		}
		return &graph.Graph{}, []string{path}, func() { reported <- number }
	})
	if err != nil {
		t.Fatal(err)
	}
	save()
	select {
	case number := <-reported:
		if number != 2 {
			t.Errorf("build %d is the first to be reported, want 2", number)
		}
	case <-time.After(time.Minute):
		t.Error("the first build was not cancelled")
	}
}

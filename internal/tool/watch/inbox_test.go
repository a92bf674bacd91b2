package watch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/vkrun/vkrun/graph"
)

// busy is more events than the notifier holds on any system.
const busy = 120

// newFolder is TempDir without its check of the removal, which Wine 8 cannot do.
func newFolder(t *testing.T) string {
	folder, err := os.MkdirTemp("", "vkrun-watch-")
	must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	return folder
}

func TestEventsAreReceivedWhileNobodyWaitsForThem(t *testing.T) {
	folder := newFolder(t)
	notifier, err := fsnotify.NewWatcher()
	must(t, err)
	defer notifier.Close()
	in := newInbox(notifier)
	must(t, notifier.Add(folder))
	for i := range busy {
		write(t, filepath.Join(folder, fmt.Sprint(i)), "")
	}
	seen := map[string]bool{}
	for patience := time.Now().Add(30 * time.Second); len(seen) < busy; time.Sleep(time.Millisecond) {
		events, lost := in.take()
		if lost || time.Now().After(patience) {
			t.Fatalf("%d of %d files were seen", len(seen), busy)
		}
		for path := range events {
			seen[path] = true
		}
	}
}

// make wine runs this on Windows's notifier, which is the one that deadlocks.
func TestSavesAreSeenInABusyFolder(t *testing.T) {
	folder, read := newFolder(t), make(chan string, 100)
	saved, named := filepath.Join(folder, "scene.yaml"), filepath.Join(folder, "scene.yaml")
	if runtime.GOOS == "windows" {
		named = filepath.Join(folder, "Scene.YAML")
	}
	write(t, saved, "")
	_, err := Start(t.Context(), []string{named}, time.Now(), func(context.Context) (*graph.Graph, []string, func()) {
		text, _ := os.ReadFile(named) // a failure reads as no text, which the test never waits for
		for i := range busy {
			_ = os.WriteFile(filepath.Join(folder, fmt.Sprint(i)), text, 0o666)
		}
		return &graph.Graph{}, []string{named}, func() { read <- string(text) }
	})
	must(t, err)
	for _, want := range []string{"first", "second", "third"} {
		write(t, saved, want)
		for got, patience := "", time.After(30*time.Second); got != want; {
			select {
			case got = <-read:
			case <-patience:
				t.Fatalf("never read %q", want)
			}
		}
	}
}

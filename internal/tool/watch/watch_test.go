package watch

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/vkrun/vkrun/graph"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

// point makes a link, or retargets it in one step, as "ln -sfn" does.
func point(t *testing.T, link, target string) {
	must(t, os.MkdirAll(filepath.Dir(link), 0o777))
	must(t, os.Symlink(target, link+".new"))
	must(t, os.Rename(link+".new", link))
}

func TestFollowsEveryLinkOfAPath(t *testing.T) {
	t.Chdir(t.TempDir())
	absolute, err := filepath.Abs("v3")
	must(t, err)
	for _, version := range []string{"v1", "v2", "v3"} {
		write(t, version+"/deep/er/a.txt", version)
	}
	write(t, "store/b.txt", "b")
	write(t, "store/c.txt", "c")
	point(t, "links/middle", "../v1")
	point(t, "project/current", "../links/middle")

	const path = "project/current/deep/er/a.txt"
	read := make(chan string, 100)
	_, err = Start(t.Context(), []string{path}, time.Now(), func(context.Context) (*graph.Graph, []string, func()) {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, nil, func() { read <- "absent" }
		}
		return &graph.Graph{}, []string{path}, func() { read <- string(text) }
	})
	must(t, err)
	for _, step := range []struct {
		want   string
		change func()
	}{
		{"v2", func() { point(t, "links/middle", "../v2") }},
		{"saved", func() { write(t, "v2/deep/er/a.txt", "saved") }},
		{"v3", func() { point(t, "project/current", absolute) }},
		{"b", func() { point(t, "v3/deep/er/a.txt", "../../../store/b.txt") }},
		{"c", func() { point(t, "store/b.txt", "c.txt") }},
		{"absent", func() { point(t, "project/current", "current") }},
		{"v1", func() { point(t, "project/current", "../v1") }},
		{"absent", func() { point(t, "project/current", "../v4") }},
		{"v4", func() { write(t, "draft/deep/er/a.txt", "v4"); must(t, os.Rename("draft", "v4")) }},
	} {
		step.change()
		for got, patience := "", time.After(30*time.Second); got != step.want; {
			select {
			case got = <-read:
			case <-patience:
				t.Fatalf("never read %q", step.want)
			}
		}
	}
}

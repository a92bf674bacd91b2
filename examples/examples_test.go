package examples_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/examples"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/internal/tool/suite"
	"github.com/vkrun/vkrun/spec"
)

func TestMain(m *testing.M) { stack.Main(m) }

// load reads the scenes under a folder, which must be as many as there are examples.
func load(t *testing.T, folder string) []*suite.Entry {
	t.Helper()
	entries, _ := suite.Load([]string{folder})
	for _, e := range entries {
		if e.Scene == nil {
			t.Fatal(describe(e.Found))
		}
	}
	if len(entries) != len(examples.Names()) {
		t.Fatalf("%s has %d scenes, but the examples are %v", folder, len(entries), examples.Names())
	}
	return entries
}

func describe(found diag.List) string {
	var text strings.Builder
	report.Printer{Writer: &text}.Findings(found)
	return text.String()
}

func TestExamplesPassUnderValidation(t *testing.T) { stack.Each(t, examplesPass) }

func examplesPass(t *testing.T, on stack.Stack) {
	entries := load(t, ".")
	for _, e := range entries {
		if len(e.Scene.Expect) == 0 {
			t.Errorf("%s expects nothing", e.Path)
		}
	}
	var log strings.Builder
	options := suite.Options{Backend: backend.Options{Validate: true, Log: &log}, FPS: 60, Timeout: 5 * time.Minute}
	ran, skipped := 0, []string{}
	err := suite.Test(t.Context(), entries, options, func(result suite.Result) {
		ran++
		if result.Outcome == suite.Skipped {
			skipped = append(skipped, result.Reason)
		} else if result.Outcome != suite.Passed || len(result.Found) > 0 {
			t.Errorf("%s: %s\n%s", result.Path, result.Reason, describe(result.Found))
		}
	})
	if err != nil || ran != len(entries) || log.Len() > 0 {
		t.Errorf("%d of %d ran, with error %v and log:\n%s", ran, len(entries), err, &log)
	}
	on.CheckSkipped(t, skipped, ran)
}

func TestTemplatesStandAlone(t *testing.T) {
	root := t.TempDir()
	for _, name := range examples.Names() {
		for path, data := range examples.Template(name) {
			if err := files.WriteNew(filepath.Join(root, name, path), data); err != nil {
				t.Fatal(err)
			}
		}
	}
	entries := load(t, root)
	suite.Validate(t.Context(), graph.Loader{}, entries, nil)
	for _, e := range entries {
		if len(e.Found) > 0 || slices.ContainsFunc(e.Scene.Expect, func(x spec.Expectation) bool { return !x.Equals.Written() }) {
			t.Errorf("%s has %d expectations and these findings:\n%s", e.Path, len(e.Scene.Expect), describe(e.Found))
		}
	}
}

func TestTransientMemoryIsNearThePeak(t *testing.T) {
	entries := load(t, ".")
	var saved uint64
	for i, g := range graph.NewAll(suite.Scenes(entries)) {
		compiled, found := g.Compile(graph.Target{})
		if compiled == nil {
			t.Fatal(describe(found))
		}
		placed, apart := compiled.TransientBytes()
		if peak := compiled.PeakBytes(); placed*100 > peak*105 {
			t.Errorf("%s holds %d bytes, but at most %d are alive at once", entries[i].Path, placed, peak)
		}
		saved += apart - placed
	}
	if saved == 0 {
		t.Error("no example has images that share memory")
	}
}

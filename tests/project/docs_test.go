package project

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/suite"
	"github.com/vkrun/vkrun/schemas"
	"github.com/vkrun/vkrun/spec"
)

const root = "../.."

func read(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func pages() []string {
	paths, _ := filepath.Glob(root + "/docs/*.md")
	return append(paths, root+"/README.md")
}

func groups(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// Every yaml block is a whole scene, with paths as from examples/.
func TestScenesInTheDocsRun(t *testing.T) {
	t.Setenv("VKRUN_CACHE", t.TempDir())
	var entries []*suite.Entry
	texts := map[string]string{}
	for _, page := range pages() {
		for i, text := range groups("(?s)```yaml\n(.*?)```", read(t, page)) {
			entry := &suite.Entry{Path: filepath.Base(page) + strings.Repeat("'", i)}
			entry.Scene, entry.Found = spec.Parse(root+"/examples/"+entry.Path, []byte(text))
			entries, texts[entry.Path] = append(entries, entry), text
		}
	}
	if len(entries) < 10 {
		t.Fatalf("found only %d scenes", len(entries))
	}
	err := suite.Test(t.Context(), entries, suite.Options{Backend: backend.Options{Validate: true, Log: os.Stderr}, Timeout: time.Minute}, func(result suite.Result) {
		if wrong := strings.HasPrefix(texts[result.Path], "# This scene has an error."); wrong && !result.Found.HasErrors() ||
			!wrong && (result.Outcome != suite.Passed || len(result.Found) > 0) {
			t.Errorf("%s: %s %v\n%s", result.Path, result.Reason, result.Found, texts[result.Path])
		}
	})
	if err != nil {
		t.Error(err)
	}
}

func TestEveryKeyAndCodeIsInTheDocs(t *testing.T) {
	reference := read(t, root+"/docs/scene.md") + read(t, root+"/docs/shaders.md")
	keys, codes := groups(`"(\w+)": \{\s*"description"`, schemas.Scene), groups(`Code = "(.+)"`, read(t, root+"/internal/diag/codes.go"))
	if len(keys) < 100 || len(codes) < 20 {
		t.Fatalf("found %d keys and %d codes", len(keys), len(codes))
	}
	for _, key := range keys {
		if !regexp.MustCompile("(`|`\\{[a-z, ]*|### |and )" + key + `\b`).MatchString(reference) {
			t.Errorf("the key %s is not in the reference", key)
		}
	}
	for _, code := range codes {
		if !strings.Contains(read(t, root+"/docs/diagnostics.md"), "| `"+code+"` |") {
			t.Errorf("the code %s is not in diagnostics.md", code)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range pages() {
		for _, target := range groups(`(?:\]\(|src=")([\w./-]+\.\w+)[#)"]`, read(t, page)) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), target)); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

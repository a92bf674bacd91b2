package project

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/internal/tool/suite"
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

func topics() []string {
	paths, _ := filepath.Glob(root + "/docs/reference/*.md")
	return paths
}

func pages() []string {
	paths, _ := filepath.Glob(root + "/docs/*.md")
	return slices.Concat(paths, topics(), []string{root + "/README.md"})
}

func groups(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// Every yaml block is a whole scene, with paths as from examples/. It passes with no warning,
// unless it starts with "# vkrun reports: CODE": then it gets that code and no other.
func TestScenesInTheDocsRun(t *testing.T) { stack.OnNewest(t, scenesInTheDocsRun) }

func scenesInTheDocsRun(t *testing.T, _ stack.Stack) {
	t.Setenv("VKRUN_CACHE", t.TempDir())
	var entries []*suite.Entry
	texts := map[string]string{}
	for _, page := range pages() {
		for i, text := range groups("(?s)```yaml\n(.*?)```", read(t, page)) {
			entry := &suite.Entry{Path: filepath.Base(page) + strings.Repeat("'", i)}
			entry.Scene, entry.Found = spec.Parse(root+"/examples/"+entry.Path, []byte(text))
			entries = append(entries, entry)
			texts[entry.Path] = text
		}
	}
	if len(entries) < 10 {
		t.Fatalf("found only %d scenes", len(entries))
	}
	options := suite.Options{Backend: backend.Options{Validate: true, Log: os.Stderr}, Timeout: time.Minute}
	err := suite.Test(t.Context(), entries, options, func(result suite.Result) {
		want := groups(`^# vkrun reports: (\S+)`, texts[result.Path])
		var got []string
		for _, found := range result.Found {
			got = append(got, string(found.Code))
		}
		failsUnasked := want == nil && result.Outcome != suite.Passed
		if failsUnasked || !slices.Equal(slices.Compact(got), want) {
			t.Errorf("%s: %s %v\n%s", result.Path, result.Reason, result.Found, texts[result.Path])
		}
	})
	if err != nil {
		t.Error(err)
	}
}

func TestEveryKeyAndCodeIsInTheDocs(t *testing.T) {
	var reference string
	for _, page := range append(topics(), root+"/docs/scene.md", root+"/docs/shaders.md", root+"/docs/synchronization.md") {
		reference += read(t, page)
	}
	keys := groups(`"(\w+)": \{\s*"description"`, schemas.Scene)
	codes := groups(`Code = "(.+)"`, read(t, root+"/internal/base/diag/codes.go"))
	if len(keys) < 100 || len(codes) < 20 {
		t.Fatalf("found %d keys and %d codes", len(keys), len(codes))
	}
	for _, key := range keys {
		if !regexp.MustCompile("`" + key + "[`:]").MatchString(reference) {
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
		for _, link := range groups(`(?:\]\(|src=")([\w./#-]+)[)"]`, read(t, page)) {
			file, anchor, _ := strings.Cut(link, "#")
			target := filepath.Join(filepath.Dir(page), cmp.Or(file, filepath.Base(page)))
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.Contains(anchors(read(t, target)), anchor) {
				t.Errorf("%s: no heading matches the link %s", page, link)
			}
		}
	}
}

// anchors names a page's headings as GitHub does.
func anchors(text string) (names []string) {
	punctuation := regexp.MustCompile(`[^\w -]`)
	for _, heading := range groups(`(?m)^#+ (.+)`, text) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading), ""), " ", "-"))
	}
	return names
}

func TestEveryReferencePageIsListed(t *testing.T) {
	contents := read(t, root+"/docs/scene.md") + read(t, root+"/docs/shaders.md")
	for _, page := range topics() {
		if !strings.Contains(contents, "(reference/"+filepath.Base(page)) {
			t.Errorf("neither scene.md nor shaders.md links to %s", page)
		}
	}
}

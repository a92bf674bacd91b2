package shader

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

var sceneAt = diag.Pos{File: "scene.yaml", Line: 3, Column: 5}

const colorOut = "layout(location = 0) out vec4 c;\n"

// bench is a working folder with an empty cache, and a PATH that has one compiler, whose launches are counted.
type bench struct {
	t            testing.TB
	tools, cache string
}

func newBench(t testing.TB, compilerName string) bench {
	t.Helper()
	path, err := exec.LookPath(compilerName)
	if err != nil {
		t.Fatal(err)
	}
	b := bench{t, t.TempDir(), t.TempDir()}
	b.install(compilerName, fmt.Sprintf(`exec '%s' "$@"`, path))
	t.Chdir(t.TempDir())
	t.Setenv("PATH", b.tools)
	t.Setenv("VKRUN_CACHE", b.cache)
	return b
}

func withEachCompiler(t *testing.T, test func(b bench)) {
	for _, name := range []string{glslc, glslang} {
		t.Run(name, func(t *testing.T) { test(newBench(t, name)) })
	}
}

func (b bench) install(name, script string) {
	b.write(filepath.Join(b.tools, name), fmt.Sprintf("#!/bin/sh\necho >> '%s/launches'\n%s\n", b.tools, script))
}

func (b bench) expectLaunches(want int) {
	b.t.Helper()
	if log, _ := os.ReadFile(filepath.Join(b.tools, "launches")); len(log) != want {
		b.t.Errorf("the compiler was launched %d times, want %d", len(log), want)
	}
}

func (b bench) write(path, text string) Source {
	b.t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		b.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o700); err != nil {
		b.t.Fatal(err)
	}
	return Source{Stage: spirv.Fragment, Path: path, Folder: ".", At: sceneAt}
}

func inline(text string) Source {
	return Source{Stage: spirv.Fragment, Text: text, Folder: ".", At: sceneAt, Origin: diag.Pos{File: "scene.yaml", Line: 10, Column: 7}}
}

func numbered(count int) (sources []Source) {
	for i := range count {
		sources = append(sources, inline(fmt.Sprintf("%svoid main() { c = vec4(%d); }\n", colorOut, i)))
	}
	return sources
}

// outcome is a source with the start of its first diagnostic, and parts of the rest after "...". "" means none.
type outcome struct {
	source Source
	want   string
}

func (b bench) expect(outcomes ...outcome) []Result {
	b.t.Helper()
	var sources []Source
	for _, o := range outcomes {
		sources = append(sources, o.source)
	}
	results := CompileAll(sources)
	for i, o := range outcomes {
		b.check(results[i], o.want)
	}
	return results
}

func (b bench) check(result Result, want string) {
	b.t.Helper()
	got := ""
	for _, d := range result.Diagnostics {
		got += fmt.Sprintf("%s (%s)\n", d, d.Hint)
		if d.Hint == "" || strings.Contains(d.Message, "terminated") || strings.Contains(d.Message, renamePrefix) {
			b.t.Errorf("no hint, or noise, in %s", d)
		}
	}
	parts := strings.Split(want, "...")
	matches := strings.HasPrefix(got, parts[0]) && (want == "") == (got == "")
	for _, part := range parts[1:] {
		matches = matches && strings.Contains(got, part)
	}
	if !matches {
		b.t.Errorf("got %q, want %q", got, want)
	}
	if (result.Module == nil) != result.Diagnostics.HasErrors() {
		b.t.Errorf("there is a module: %v, with %q", result.Module != nil, got)
	}
}

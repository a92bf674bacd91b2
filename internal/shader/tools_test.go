package shader

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/shader/dialect"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
	"github.com/vkrun/vkrun/internal/testkit/compilers"
)

var sceneAt = diag.Pos{File: "scene.yaml", Line: 3, Column: 5}

const colorOut = "layout(location = 0) out vec4 c;\n"

const (
	glslc    = "glslc"
	glslang  = "glslangValidator"
	spirvAs  = "spirv-as"
	spirvVal = "spirv-val"
)

type bench struct {
	compilers compilers.Bench
	toolchain *toolchain.Toolchain
}

func newBench(t testing.TB, programs ...string) bench {
	t.Helper()
	return bench{compilers.NewBench(t, programs...), &toolchain.Toolchain{}}
}

func withEachCompiler(t *testing.T, test func(b bench)) {
	for _, name := range []string{glslc, glslang} {
		t.Run(name, func(t *testing.T) { test(newBench(t, name)) })
	}
}

func (b bench) compile(sources []Source) []Result {
	return CompileAll(b.compilers.T.Context(), b.toolchain, sources)
}

func (b bench) write(path, text string) Source {
	b.compilers.T.Helper()
	return Source{Stage: spirv.Fragment, Path: b.compilers.Write(path, text), Folder: ".", At: sceneAt}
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
	b.compilers.T.Helper()
	var sources []Source
	for _, o := range outcomes {
		sources = append(sources, o.source)
	}
	results := b.compile(sources)
	for i, o := range outcomes {
		b.check(results[i], o.want)
	}
	return results
}

func (b bench) check(result Result, want string) {
	b.compilers.T.Helper()
	got := ""
	for _, d := range result.Diagnostics {
		got += fmt.Sprintf("%s (%s)\n", d, d.Hint)
		if d.Hint == "" || strings.Contains(d.Message, "terminated") || strings.Contains(d.Message, dialect.Prefix) {
			b.compilers.T.Errorf("no hint, or noise, in %s", d)
		}
	}
	parts := strings.Split(want, "...")
	matches := strings.HasPrefix(got, parts[0]) && (want == "") == (got == "")
	for _, part := range parts[1:] {
		matches = matches && strings.Contains(got, part)
	}
	if !matches {
		b.compilers.T.Errorf("got %q, want %q", got, want)
	}
	if (result.Module == nil) != result.Diagnostics.HasErrors() {
		b.compilers.T.Errorf("there is a module: %v, with %q", result.Module != nil, got)
	}
}

package shader

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func TestDiagnostics(t *testing.T) {
	withEachCompiler(t, func(b bench) {
		unmapped := inline("\nvoid main() { x; }")
		unmapped.Origin = diag.Pos{}
		outcomes := []outcome{
			{b.write("-o.frag", "// é\n#version 450\nvoid main() {}"), ""},
			{b.write("a.frag", "#version 450\n#line 70\nvoid main() {\n\tint ab /* é b */ = b;\n}"),
				"a.frag:4:21: error[shader]: 'b': undeclared identifier"},
			{b.write("b.frag", "#define A \\\n 1 /*\n*/ + 2\nint i = A;\nvoid main() { gl_VertexID; }"),
				"b.frag:5:15: error[shader]...gl_VertexIndex"},
			{b.write("c.frag", "void f() {}"), "c.frag:1:1: error[shader]: Missing entry point...void main()"},
			{b.write("d.frag", "void lost(int i);\nvoid main() { lost(1); }"),
				"d.frag:1:1: error[shader]: No function definition (body) found: lost "},
			{b.write("e.frag", "void main() {\n"), "e.frag:1:1: error[shader]...end of file"},
			{b.write("f.frag", "\n#version 450 odd\nvoid main() {}"), "f.frag:2:1: error[shader]...profile"},
			{b.write("g.frag", "#extension GL_odd : warn\nvoid main() {}"), "g.frag:1:1: warning[shader]...GL_odd"},
			{b.write("h.vert", "void main() {}"), "scene.yaml:3:5: error[shader]: h.vert is a vertex shader...fragment"},
			{b.write("i.frag", "\x89PNG\x00\x00"), "scene.yaml:3:5: error[shader]...neither text nor SPIR-V"},
			{b.write("j.frag", "void main() {}\n/* open"), "j.frag:2:...comment"},
			{Source{Path: "a.frog", At: sceneAt}, "scene.yaml:3:5: error[unreadable]...a.frag"},
			{inline("void main() {\n  x = 1;\n}"), "scene.yaml:11:9: error[shader]: 'x'"},
			{inline(""), "scene.yaml:3:5: error[shader]: Missing entry point"},
			{unmapped, "scene.yaml:3:5: error[shader]: line 2 of the shader: 'x'"},
		}
		first := b.expect(outcomes...)
		launches := b.compilers.Launches()
		if !reflect.DeepEqual(b.expect(outcomes...), first) {
			b.compilers.T.Error("the cache changes the results")
		}
		b.compilers.ExpectLaunches(launches)
	})
}

func TestOneLaunchForEachTarget(t *testing.T) {
	b := newBench(t, glslc)
	sources := append(numbered(40), inline("broken"), numbered(1)[0], b.write("same.frag", numbered(1)[0].Text))
	sources[7] = inStage(spirv.Compute, "void main() {}")
	results := b.compile(sources)
	b.compilers.ExpectLaunches(1)
	for i, result := range results {
		if (result.Module == nil) != (i == 40) {
			t.Errorf("source %d: %v", i, result.Diagnostics)
		}
	}
	if results[0].Module != results[41].Module || results[0].Module != results[42].Module || results[0].Module == results[1].Module {
		t.Error("exactly the identical sources should share a module")
	}
	sources[1].Minor, sources[2].Minor = 2, 4
	results = b.compile(sources)
	b.compilers.ExpectLaunches(3)
	if got := []int{results[0].Module.Minor, results[1].Module.Minor, results[2].Module.Minor}; !slices.Equal(got, []int{3, 5, 6}) {
		t.Errorf("the SPIR-V versions are %v", got)
	}
	b.compilers.ExpectNoScratch()
}

func TestConcurrentCalls(t *testing.T) {
	b := newBench(t, glslc)
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() { b.expect(outcome{numbered(1)[0], ""}, outcome{inline("x"), "scene.yaml:10:7: error"}) })
	}
	group.Wait()
}

func TestCacheTroubleCostsOnlyTime(t *testing.T) {
	b := newBench(t, glslc)
	good := outcome{numbered(1)[0], ""}
	b.expect(good)
	entries, _ := filepath.Glob(filepath.Join(b.compilers.Cache, "shaders-*", "*"))
	b.write(entries[0], strings.Repeat("damage", 20))
	b.expect(good)
	b.expect(good)
	b.compilers.ExpectLaunches(2)

	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	t.Setenv("VKRUN_CACHE", b.write("a file", "").Path)
	b.expect(good)
	b.compilers.ExpectLaunches(3)
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("scratch files are left: %v", left)
	}
}

func TestWithoutAWorkingCompiler(t *testing.T) {
	b := newBench(t, glslc)
	sources := numbered(3)
	b.expect(outcome{sources[0], ""})
	b.compilers.Install(glslc, "echo 'libshaderc.so: not found' >&2; exit 127")
	const broken = "scene.yaml:3:5: error[no-compiler]...does not work: libshaderc.so"
	b.expect(outcome{sources[0], broken}, outcome{sources[1], broken}) // another compiler, so a miss
	b.compilers.ExpectLaunches(2)

	t.Setenv("PATH", t.TempDir())
	binary := func(name string, code []byte) Source {
		source := b.write(name, string(code))
		source.Stage = spirv.Vertex
		return source
	}
	b.expect(
		outcome{sources[0], ""},
		outcome{sources[2], "scene.yaml:3:5: error[no-compiler]...install"},
		outcome{binary("a.spv", fullScreenCode()), ""},
		outcome{binary("a.bin", fullScreenCode()), ""},
		outcome{binary("cut.spv", fullScreenCode()[:200]), "scene.yaml:3:5: error[spirv]...cut.spv...truncated"},
		outcome{binary("empty.spv", nil), "scene.yaml:3:5: error[spirv]...empty"},
		outcome{binary("text.spv", []byte("void main() {}")), "scene.yaml:3:5: error[spirv]...not SPIR-V"},
		outcome{b.write("b.spv", string(fullScreenCode())), "scene.yaml:3:5: error[spirv]...not a fragment shader"},
	)
}

func TestMacroBombs(t *testing.T) {
	withEachCompiler(t, func(b bench) {
		doubling := "#define A0 1 +\n"
		for i := range 40 {
			doubling += fmt.Sprintf("#define A%d A%d A%[2]d\n", i+1, i)
		}
		b.expect(outcome{b.write("a.frag", doubling+"int i = A40 1;"), "a.frag:42:1: error[limit]...limit"})
		b.compilers.ExpectLaunches(0)

		nested := "#define D(x) x x x x x x x x\nvoid main() { " + strings.Repeat("D(", 20) + "1;" + strings.Repeat(")", 20) + " }"
		b.expect(outcome{numbered(2)[0], ""}, outcome{inline(nested), "scene.yaml:3:5: error[limit]...limit"}, outcome{numbered(2)[1], ""},
			outcome{inline("x"), "scene.yaml:10:7: error[shader]"})
	})
}

func TestStalledCompilerIsEnded(t *testing.T) {
	b := newBench(t, glslc)
	b.compilers.Install(glslc, "while :; do :; done")
	b.toolchain.Patience = 100 * time.Millisecond
	b.expect(outcome{numbered(1)[0], "scene.yaml:3:5: error[limit]...limit of 100ms"})
	if entries, _ := os.ReadDir(b.compilers.Cache); len(entries) > 0 {
		t.Errorf("a timeout left %v in the cache", entries)
	}
}

func TestFullScreenMatchesItsSource(t *testing.T) {
	path, _ := filepath.Abs("fullscreen.vert")
	compiled := newBench(t, glslc).expect(outcome{Source{Stage: spirv.Vertex, Path: path}, ""})[0].Module
	want, got := *compiled, *FullScreen()
	want.Words = got.Words
	want.Hash = got.Hash
	want.Minor = got.Minor
	want.Origin = got.Origin
	if !reflect.DeepEqual(got, want) {
		t.Errorf("run go generate: the embedded module is %+v, and its source gives %+v", got, want)
	}
	if uv := got.Outputs[0]; len(got.Inputs) > 0 || uv.Name != "uv" || uv.Location != 0 || uv.Type.String() != "vec2" {
		t.Errorf("the inputs are %v and the outputs %v", got.Inputs, got.Outputs)
	}
}

func BenchmarkThousandCached(b *testing.B) {
	bench := newBench(b, glslc)
	sources := numbered(1000)
	bench.compile(sources)
	for b.Loop() {
		bench.compile(sources)
	}
}

func fullScreenCode() []byte {
	code, _ := builtIns.ReadFile("fullscreen.spv")
	return code
}

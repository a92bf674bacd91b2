package shader

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func anticipate(t *testing.T) *warmCompiler {
	t.Cleanup(StopWarming)
	Anticipate(func() bool { return true })
	return awaitWarm(t)
}

func awaitWarm(t *testing.T) *warmCompiler {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		standby.mutex.Lock()
		warm := standby.waiting
		standby.mutex.Unlock()
		if warm == nil {
			continue
		}
		if _, err := os.Stat(filepath.Join(warm.folder, "warm0.vert.spv")); err == nil {
			return warm
		}
	}
	t.Fatal("no compiler is warm")
	return nil
}

func (b bench) expectNoScratch() {
	b.t.Helper()
	if left, _ := filepath.Glob(filepath.Join(b.cache, scratchPrefix+"*")); len(left) > 0 {
		b.t.Errorf("scratch folders are left: %v", left)
	}
}

func inStage(stage spirv.Stage, text string) Source {
	source := inline(text)
	source.Stage = stage
	return source
}

func TestAWarmCompilerGivesWhatAColdOneDoes(t *testing.T) {
	b := newBench(t, glslc)
	b.write("good.glsl", "float level() { return LEVEL; }\n")
	b.write("bad.glsl", "\nfloat level() { return missing; }\n")
	defined := b.write("defined.frag", "#include \"good.glsl\"\n"+colorOut+"void main() { c = vec4(level(), __LINE__, __FILE__, 1); }\n")
	defined.Defines = []Define{{Name: "LEVEL", Value: "0.5"}}
	sources := append(numbered(12), defined,
		b.write("included.frag", "#include \"bad.glsl\"\nvoid main() {}\n"),
		inline("#extension GL_none : warn\nvoid main() {}"),
		inline("void absent();\nvoid main() { absent(); }"),
		inline("#error "+strings.Repeat("long ", 2000)),
		inline("void mainImage(out vec4 c, vec2 p) { c = vec4(iTime); }"),
		inline("#version 310 es\nvoid main() {}"),
		inStage(spirv.Vertex, "void main() { gl_Position = vec4(1); }"),
		inStage(spirv.Compute, "layout(local_size_x = 2) in;\nvoid main() {}"),
		inStage(spirv.Geometry, "layout(points) in;\nlayout(points, max_vertices = 1) out;\nvoid main() {}"))
	cold := CompileAll(sources)
	b.expectLaunches(1)

	b.cache = t.TempDir()
	t.Setenv("VKRUN_CACHE", b.cache)
	anticipate(t)
	b.expectLaunches(2)
	warm, failed := CompileAll(sources), 0
	b.expectLaunches(2)
	for i := range sources {
		if !reflect.DeepEqual(warm[i], cold[i]) {
			t.Errorf("source %d: warm, %+v; cold, %+v", i, warm[i], cold[i])
		}
		if warm[i].Module == nil {
			failed++
		}
	}
	if failed != 3 {
		t.Errorf("%d shaders failed, want 3", failed)
	}
	StopWarming()
	b.expectNoScratch()

	Anticipate(func() bool { t.Error("the cache is in use, so nothing should be launched"); return false })
}

func TestAKeptCompilerFollowsTheShaders(t *testing.T) {
	b := newBench(t, glslc)
	t.Cleanup(StopWarming)
	KeepWarm()
	for save := range 3 {
		source := inline(fmt.Sprintf("#version 460 core\n%svoid main() { c = vec4(%d); }", colorOut, save))
		source.Minor = 2
		if module := b.expect(outcome{source, ""})[0].Module; module.Minor != 5 {
			t.Errorf("save %d gave SPIR-V 1.%d", save, module.Minor)
		}
		awaitWarm(t)
		b.expectLaunches(save + 2) // only the first is cold
	}
	last := awaitWarm(t)
	StopWarming()
	if b.expectNoScratch(); last.process.command.ProcessState == nil {
		t.Error("the compiler still runs")
	}
}

func TestTroubleWithAWarmCompilerCostsOnlyTime(t *testing.T) {
	good := numbered(1)[0]
	for name, trouble := range map[string]func(b bench, warm *warmCompiler, source *Source){
		"it is killed":         func(_ bench, warm *warmCompiler, _ *Source) { warm.process.kill() },
		"the cache is deleted": func(b bench, _ *warmCompiler, _ *Source) { _ = os.RemoveAll(b.cache) },
		"another target":       func(_ bench, _ *warmCompiler, source *Source) { source.Minor = 3 },
		"glslc is upgraded": func(b bench, _ *warmCompiler, _ *Source) {
			_ = os.Chtimes(filepath.Join(b.tools, glslc), time.Time{}, time.Unix(1, 0))
		},
	} {
		t.Run(name, func(t *testing.T) {
			b, source := newBench(t, glslc), good
			trouble(b, anticipate(t), &source)
			b.expect(outcome{source, ""})
			b.expectLaunches(2)
			StopWarming()
			b.expectNoScratch()
		})
	}
}

func TestAStalledWarmCompilerIsWaitedForOnce(t *testing.T) {
	b := newBench(t, glslc)
	b.install(glslc, ": > warm0.vert.spv; read line; while :; do :; done")
	anticipate(t)
	b.check(compileAll(numbered(1), newToolbox(100*time.Millisecond))[0], "scene.yaml:3:5: error[limit]...limit of 100ms")
	b.expectLaunches(1)
}

// Only Linux kills a child with its parent. Elsewhere, all that it sees of a killed vkrun is that its input ends.
func TestAWarmCompilerEndsWithItsInput(t *testing.T) {
	newBench(t, glslc)
	warm := anticipate(t)
	_, _ = warm.gate.Close(), warm.output.Close()
	select {
	case <-warm.process.ended:
	case <-time.After(time.Minute):
		t.Error("the compiler still runs")
	}
}

func TestOnlyGlslcIsWarmed(t *testing.T) {
	b := newBench(t, glslang)
	t.Cleanup(StopWarming)
	Anticipate(func() bool { return true })
	b.expect(outcome{numbered(1)[0], ""})
	b.expectLaunches(1)
}

package shader

import (
	"reflect"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/testkit/compilers"
)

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
	cold := b.compile(sources)
	b.compilers.ExpectLaunches(1)

	b.compilers.Cache = t.TempDir()
	t.Setenv("VKRUN_CACHE", b.compilers.Cache)
	t.Cleanup(b.toolchain.StopWarming)
	b.toolchain.Anticipate(func() bool { return true })
	compilers.Eventually(t, "the compiler is launched ahead of its shaders", func() bool { return b.compilers.Launches() == 2 })
	warm := b.compile(sources)
	failed := 0
	b.compilers.ExpectLaunches(2)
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
	b.toolchain.StopWarming()
	b.compilers.ExpectNoScratch()

	b.toolchain.Anticipate(func() bool { t.Error("the cache is in use, so nothing should be launched"); return false })
}

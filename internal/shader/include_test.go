package shader

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/shader/glsl"
)

const emptyMain = "void main() {}\n"

func TestIncludes(t *testing.T) {
	withEachCompiler(t, func(b bench) {
		b.write("lib/a.glsl", "#pragma once\n#include \"b.glsl\"\n#include <top.glsl>\nfloat a() { return 1; }")
		b.write("lib/b.glsl", "// guarded\n#ifndef B\n#define B\n#include \"../lib/a.glsl\"\n#include \"b.glsl\"\n"+
			"float b() { return 1; }\n#endif\n")
		b.write("top.glsl", "#if !defined(TOP)\n#define TOP\nfloat top() { return 1; }\n#endif")
		b.write("bad.glsl", "\n\nfloat bad() { return oops; }\n")
		b.write("self.glsl", "#ifdef T\nT twice(T x) { return x + x; }\n#else\n#define T float\n#include \"self.glsl\"\n#endif\n")
		b.write("x.glsl", "#include \"y.glsl\"\n")
		b.write("y.glsl", "\n#include \"x.glsl\"\n")
		b.write("version.glsl", "#version 460\n")
		const all = "void main() { a(); b(); top(); }"
		results := b.expect(
			outcome{inline("#extension GL_GOOGLE_include_directive : require\n#include \"lib/a.glsl\"\n" +
				"# include <lib\\b.glsl> // why\n" + all), ""},
			outcome{inline("#if 0\n#include \"lib/a.glsl\"\n#include \"gone\"\n#endif\n#inc\\\nlude \"lib/a.glsl\"\n" +
				"/**/#/**/include \"lib/a.glsl\"\n" + all), ""},
			outcome{inline("#define B\n#include \"lib/b.glsl\"\n#undef B\n#include \"lib/b.glsl\"\n" + all), ""},
			outcome{inline("/*\n#include \"gone\"\n*/ // \\\n#include \"gone\"\n#include \"self.glsl\"\nvoid main() { twice(1.0); }"), ""},
			outcome{inline("#include \"version.glsl\"\n#if __VERSION__ == 460\n" + emptyMain + "#endif"), ""},
			outcome{inline("#include \"top.glsl\"\n#include \"bad.glsl\"\n" + emptyMain), "bad.glsl:3:22: error[shader]: 'oops'"},
			outcome{inline("#include \"lib/a.glsl\"\nvoid main() { oops; }"), "scene.yaml:11:21: error[shader]: 'oops'"},
			outcome{b.write("lib/m.frag", "\n #include \"c.glsl\"\n"), "lib/m.frag:2:2: error[shader]: cannot read lib/c.glsl"},
			outcome{inline("#if VULKAN\n#include \"tpo.glsl\"\n#endif\n"),
				"scene.yaml:11:7: error[shader]: cannot read tpo.glsl...top.glsl"},
			outcome{inline("#include top.glsl\n"), "scene.yaml:10:7: error[shader]...in quotes"},
			outcome{inline("#include \"x.glsl\"\n"), "y.glsl:2:1: error[limit]...cycle...limit...x.glsl -> y.glsl -> x.glsl"},
			outcome{inline("#if 1\n#include \"x.glsl\"\n#endif\n"), "y.glsl:2:1: error[limit]...cycle"},
		)
		if want := []string{"lib/m.frag", "lib/c.glsl", "c.glsl"}; !slices.Equal(results[7].Files, want) {
			b.compilers.T.Errorf("the files are %v, want %v", results[7].Files, want)
		}
		if len(results[8].Diagnostics) != 1 {
			b.compilers.T.Errorf("one missing file gave %v", results[8].Diagnostics)
		}
	})
}

func TestEditedIncludeIsCompiledAgain(t *testing.T) {
	b := newBench(t, glslc)
	source := inline("#include \"a.glsl\"\nvoid main() { a(); }")
	b.write("a.glsl", "void a() {}")
	b.expect(outcome{source, ""})
	b.write("a.glsl", "void b() {}")
	b.expect(outcome{source, "scene.yaml:11:21: error[shader]: 'a'"})
}

func TestIncludeLimits(t *testing.T) {
	b := newBench(t, glslc)
	earlier := ""
	for i := range 40 {
		b.write(fmt.Sprint("deep", i), fmt.Sprintf("#include \"deep%d\"\n", i+1))
		b.write(fmt.Sprint("wide", i), strings.Repeat(fmt.Sprintf("#include \"wide%d\"\n", i+1), 2))
		b.write(fmt.Sprint("guarded", i), fmt.Sprintf("#ifndef G%d\n#define G%[1]d\n%sint v%[1]d;\n#endif\n", i, earlier))
		earlier += fmt.Sprintf("#include \"guarded%d\"\n", i)
	}
	b.write("wide30", "")
	b.expect(
		outcome{inline("#include \"deep0\"\n"), "deep31:1:1: error[limit]...limit of 32"},
		outcome{inline("#include \"wide0\"\n"), "scene.yaml:3:5: error[limit]...limit of 4 MiB"},
		outcome{b.write("big.frag", strings.Repeat(" ", 5<<20)), "scene.yaml:3:5: error[limit]...limit of 4 MiB"},
		outcome{inline("#if 1\n#include \"guarded39\"\n#else\n#include \"guarded39\"\n#endif\n#include \"guarded39\"\n" +
			"void main() { v0 = v39; }"), ""},
	)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	b := newBench(t, glslc)
	const text = "#version 450\n// café\n#include \"mes shaders\\é.glsl\"\nvoid main() { f(); }\n"
	b.write("mes shaders/é.glsl", "\ufeff/* \xe9 */\r\nvoid\u00a0f() {}\r\n")
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	results := b.expect(
		outcome{b.write("plain.frag", text), ""},
		outcome{b.write("bom crlf.frag", "\ufeff"+strings.ReplaceAll(text, "\n", "\r\n")), ""},
		outcome{b.write("1252.frag", strings.ReplaceAll(text, "é", "\xe9")), ""},
		outcome{b.write("utf16.frag", string(wide)), ""},
	)
	for i, result := range results {
		if result.Module != results[0].Module {
			t.Errorf("file %d gives another module", i)
		}
	}
}

func FuzzPrepare(f *testing.F) {
	f.Add("#pragma once\n#ifndef A\n#define A \\\n1 /* \n */\n#if B\n#include \"a\"\n#else\n#endif\n#endif\n")
	f.Add("#version 300 es\nlayout(binding = 5) buffer B {};\nvoid mainImage(out vec4 c, vec2 p) { \"//\\\" texture2D(sample); }")
	f.Fuzz(func(t *testing.T, text string) {
		// Every include is answered from memory, with the text itself.
		lib := &library{open: func(_ *files.Source, path string) *file { return scanFile(path, text) }}
		u := newUnit(inline(text))
		u.prepare(lib)
		if u.failed() {
			return
		}
		for l := range glsl.Lines(u.input.request.Text) {
			if l.Directive == "include" || strings.HasSuffix(l.Text, "\\\n") {
				t.Errorf("the compiler would get %q", l.Text)
			}
			at := u.locate(l.Number)
			if column, _ := at.columns("a"); at.file == nil || column < 1 {
				t.Errorf("line %d has no place", l.Number)
			}
		}
	})
}

func TestCompilerOpensNoFile(t *testing.T) {
	withEachCompiler(t, func(b bench) {
		b.write("opened.glsl", "#error opened\n")
		path, _ := filepath.Abs("opened.glsl")
		include := fmt.Sprintf("#include %q\n", path)
		b.write("open.glsl", "/*")
		var sources []Source
		for _, before := range []string{
			"#define E\nE ", "#define F(x)\nF(\n) ", "#define H #\nH ", "#include \"open.glsl\"\n*/", "; ",
			toySignature + "{}\nuniform float iTime; ",
		} {
			sources = append(sources, inline(before+include))
		}
		for i, result := range b.compile(sources) {
			if got := fmt.Sprint(result.Diagnostics); result.Module != nil || strings.Contains(got, "opened") {
				b.compilers.T.Errorf("%q gave %s", sources[i].Text, got)
			}
		}
	})
}

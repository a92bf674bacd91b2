package dialect

import (
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/shader/glsl"
)

const (
	colorOut     = "layout(location = 0) out vec4 c;\n"
	toySignature = "void mainImage(out vec4 c, in vec2 p) "
)

func TestDialectOf(t *testing.T) {
	const main, image = "void main() {}\n", toySignature + "{}\n"
	for _, c := range []struct {
		version, text string
		want          Dialect
	}{
		{"", colorOut + main, Vulkan},
		{"310 es", colorOut + main, Vulkan},
		{"450", colorOut + "uniform sampler2D forgotten;\n" + main, Vulkan},
		{"450", colorOut + "in vec2 forgotten;\n" + main, Vulkan},
		{"150", "#extension GL_ARB_explicit_attrib_location : require\n" + colorOut + main, Vulkan},
		{"450", "layout(set = 0, binding = 0) uniform U { int i; };\nuniform float slip;\n" + main, Vulkan},
		{"330", "layout(location = 0) in vec2 uv;\n" + colorOut + main, Vulkan},
		{"450", "#ifndef VULKAN\nuniform float t;\n#endif\n" + colorOut + main, Vulkan},
		{"", image + "#ifndef SHADERTOY\n" + colorOut + main + "#endif\n", Vulkan},
		{"", "void main() { gl_FragColor = vec4(1); }\n", OpenGL},
		{"", "varying vec2 uv;\n" + main, OpenGL},
		{"330 core", colorOut + main, Vulkan},
		{"330 core", "out vec4 color;\n" + main, OpenGL},
		{"330 core", colorOut + "uniform sampler2D s;\n" + main, OpenGL},
		{"330 core", colorOut + "in vec2 uv;\n" + main, OpenGL},
		{"300 es", colorOut + main, OpenGL},
		{"410 core", colorOut + "uniform sampler2D s;\n" + main, OpenGL},
		{"460", colorOut + "uniform float t;\n" + main, OpenGL},
		{"", "uniform float iTime;\n" + image + main, OpenGL},
		{"", image + "void main();\n", Shadertoy},
		{"", "#define A 2\n" + image + "#if defined(B) || A * 2 > 4\n" + main + "#elif !A\n" + main + "#endif\n", Shadertoy},
		{"", image + "#ifndef GL_ES\nout vec4 c;\n" + main + "#endif\n", Shadertoy},
	} {
		if got, _ := dialectOf(c.text, c.version); got != c.want {
			t.Errorf("version %q is %s, want %s:\n%s", c.version, got, c.want, c.text)
		}
	}
}

func FuzzTranslate(f *testing.F) {
	f.Add("#if defined(A) && 1 / 0\nlayout(location = 0) out vec4 c[2];\n#else\nuniform float a = 1., b[2];\n#endif\nconst int i = inverse(1);")
	f.Add("#define F(x) for (float x, y[2]; ;) { S s; }\nuniform B { int i; };\nin mat3 m;\n" + toySignature + "{ F() gl_FragData[1]; m; }")
	f.Fuzz(func(t *testing.T, raw string) {
		text, _ := glsl.Clean(raw)
		for _, remark := range ToVulkan(Source{Text: text, IsFragment: true}).Remarks {
			if remark.Line > strings.Count(text, "\n") {
				t.Errorf("%+v is past the text's end", remark)
			}
		}
		for _, dialect := range []Dialect{OpenGL, Shadertoy} {
			if body := translate(text, dialect, Source{FullScreen: true}).body; strings.Count(body, "\n") != strings.Count(text, "\n") {
				t.Errorf("lines have moved:\n%s", body)
			}
		}
	})
}

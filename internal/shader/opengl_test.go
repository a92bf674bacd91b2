package shader

import (
	"maps"
	"os/exec"
	"strings"
	"testing"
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
		if got := dialectOf(c.text, c.version); got != c.want {
			t.Errorf("version %q is dialect %d, want %d:\n%s", c.version, got, c.want, c.text)
		}
	}
}

func TestWhatWebGLCompiles(t *testing.T) {
	validator, err := exec.LookPath(spirvVal)
	if err != nil {
		t.Fatal(err)
	}
	var outcomes []outcome
	for _, text := range []string{
		"#define UNDO(m) inverse(m)\nconst mat2 a = UNDO(mat2(2)), b = a * 2.;\nconst float far = b[0].x + uintBitsToFloat(1u);\nconst int n = 2;\nfloat list[n];\n" + toySignature + "{ c.x = far; }",
		"float min3(float a, float b, float c) { return a; }\nfloat noise1(float x) { return x; }\n" + toySignature + "{ c.x = min3(noise1(1.), 2., 3.); }",
		"#define SIGN(s) (s 1.)\n#define low-2.\n" + toySignature + "{ c.x = SIGN() + SIGN(-) + low; }",
		"struct Ray { float length; };\n" + toySignature + "{ Ray r = Ray(length(p)); c.x = r.length; }",
		"uniform float iTime, gain;\nuniform sampler2D extra;\n" + toySignature + "{ c = texture(extra, p) * gain * iTime; }",
		"void mainImage(out vec4 c, vec2 p, float t) { c = vec4(t); }\n" + toySignature + "{ mainImage(c, p, 1.); }",
		"#define V vec3\n#define SUM(n) { float n, all[2]; n += all[1]; }\nstruct S { float a; V b; };\n" + toySignature +
			"{ for (V a, b; a.x++ < 2.;) { S s, t[2]; struct L { int i, k; } l; highp float[2] u; SUM(n) c.x += s.a + t[1].a + u[0]; } }",
		"#extension GL_OES_standard_derivatives : require\nuniform sampler2D texture, sampler;\nvarying vec2 never;\n" +
			"mat2 inverse(mat2 m) { return m; }\nfloat round(float x) { return floor(x + .5); }\n" +
			"void main() { float filter = round(dFdy(1.)); gl_FragData[1] = texture2D(texture, inverse(mat2(1))[0]) + texture2DLodEXT(sampler, vec2(0), filter); }",
		"#version 120\nuniform sampler2D s;\nvoid main() { gl_FragColor = texture2D(s, gl_TexCoord[0].st) * gl_Color; }",
		"#version 330 core\nstruct Lamp { vec3 at; };\nconst int N = 2;\nuniform Lamp lamps[N];\nuniform Shared { vec4 v; };\nuniform sampler2DShadow shadow;\n" +
			"flat in int id;\nout vec4 a, b;\nvoid main() { a = v * lamps[id].at.x; b = vec4(texture(shadow, vec3(0))); }",
	} {
		outcomes = append(outcomes, outcome{with(inline(text), func(s *Source) { s.FullScreen = true }), ""})
	}
	b := newBench(t, glslc)
	for _, result := range b.expect(outcomes...) {
		if result.Module != nil {
			expectValid(b, validator, result.Module.Words)
		}
	}
}

func TestLooseUniformsShareOneBlock(t *testing.T) {
	source := inline("#define HALF .5\nuniform float a,\n  sample = HALF;\n#if 0\nuniform int skipped;\n#endif\nuniform vec3 idle;\n" +
		"void main() { gl_FragColor = vec4(a + sample); }")
	newer := with(source, func(s *Source) { s.Minor = 2 })
	b := newBench(t, glslc)
	results := b.expect(outcome{source, ""}, outcome{newer, ""},
		outcome{inline(strings.Replace(source.Text, "a + sample", "b", 1)), "scene.yaml:17:41: error[shader]: 'b'"})
	want := map[string]LooseUniform{"a": {Used: true}, "sample": {true, ".5"}, "idle": {}}
	for _, result := range results[:2] {
		if !maps.Equal(result.Loose, want) || len(result.Module.Bindings) != 1 {
			t.Errorf("the loose uniforms are %v", result.Loose)
		}
	}
}

func TestChannelTypes(t *testing.T) {
	b := newBench(t, glslc)
	sky := inline("#define SKY(d) texture(iChannel1, d)\n" + toySignature + "{\nc = texture(iChannel0, p) + SKY(p.xyy);\n" +
		"c += texelFetch(iChannel2, ivec3(0), 0) + texture(iChannel3, p);\n}")
	bound := func(channels Channels) Source { return with(sky, func(s *Source) { s.Channels = channels }) }
	results := b.expect(outcome{sky, ""}, outcome{bound(Channels{1: "3D"}), ""},
		outcome{bound(Channels{1: "2D"}), "scene.yaml:12:11: error[shader]: 'texture'"},
		outcome{inline(toySignature + "{\nc = texture(iChannel0, p.xyy);\nc = slip;\n}"), "scene.yaml:12:11: error[shader]: 'slip'"})
	for i, want := range []Channels{{"2D", "Cube", "3D", "2D"}, {"2D", "3D", "3D", "2D"}} {
		var got Channels
		for k := 0; k < len(got) && results[i].Module != nil; k++ {
			got[k] = results[i].Module.Bindings[k].Image.Dim
		}
		if got != want {
			t.Errorf("the channels are %v, want %v", got, want)
		}
	}
}

func FuzzTranslate(f *testing.F) {
	f.Add("#if defined(A) && 1 / 0\nlayout(location = 0) out vec4 c[2];\n#else\nuniform float a = 1., b[2];\n#endif\nconst int i = inverse(1);")
	f.Add("#define F(x) for (float x, y[2]; ;) { S s; }\nuniform B { int i; };\nin mat3 m;\n" + toySignature + "{ F() gl_FragData[1]; m; }")
	f.Fuzz(func(t *testing.T, raw string) {
		text, _ := clean(raw)
		for _, dialect := range []Dialect{dialectOf(text, ""), OpenGL, Shadertoy} {
			if body := translate(text, "", dialect, Source{FullScreen: true}).body; strings.Count(body, "\n") != strings.Count(text, "\n") {
				t.Errorf("lines have moved:\n%s", body)
			}
		}
	})
}

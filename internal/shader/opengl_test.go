package shader

import (
	"maps"
	"os/exec"
	"strings"
	"testing"
)

func TestWhatWebGLCompiles(t *testing.T) {
	validator, err := exec.LookPath(spirvVal)
	if err != nil {
		t.Fatal(err)
	}
	var outcomes []outcome
	for _, text := range []string{
		"#define UNDO(m) inverse(m)\nconst mat2 a = UNDO(mat2(2)), b = a * 2.;\n" +
			"const float far = b[0].x + uintBitsToFloat(1u);\nconst int n = 2;\nfloat list[n];\n" + toySignature + "{ c.x = far; }",
		"float min3(float a, float b, float c) { return a; }\n" +
			"float noise1(float x) { return x; }\n" + toySignature + "{ c.x = min3(noise1(1.), 2., 3.); }",
		"#define SIGN(s) (s 1.)\n#define low-2.\n" + toySignature + "{ c.x = SIGN() + SIGN(-) + low; }",
		"struct Ray { float length; };\n" + toySignature + "{ Ray r = Ray(length(p)); c.x = r.length; }",
		"uniform float iTime, gain;\nuniform sampler2D extra;\n" + toySignature + "{ c = texture(extra, p) * gain * iTime; }",
		"void mainImage(out vec4 c, vec2 p, float t) { c = vec4(t); }\n" + toySignature + "{ mainImage(c, p, 1.); }",
		"#define V vec3\n#define SUM(n) { float n, all[2]; n += all[1]; }\nstruct S { float a; V b; };\n" + toySignature +
			"{ for (V a, b; a.x++ < 2.;) { S s, t[2]; struct L { int i, k; } l; highp float[2] u; SUM(n) c.x += s.a + t[1].a + u[0]; } }",
		"#extension GL_OES_standard_derivatives : require\nuniform sampler2D texture, sampler;\nvarying vec2 never;\n" +
			"mat2 inverse(mat2 m) { return m; }\nfloat round(float x) { return floor(x + .5); }\n" +
			"void main() { float filter = round(dFdy(1.)); " +
			"gl_FragData[1] = texture2D(texture, inverse(mat2(1))[0]) + texture2DLodEXT(sampler, vec2(0), filter); }",
		"#version 120\nuniform sampler2D s;\nvoid main() { gl_FragColor = texture2D(s, gl_TexCoord[0].st) * gl_Color; }",
		"#version 330 core\nstruct Lamp { vec3 at; };\nconst int N = 2;\nuniform Lamp lamps[N];\n" +
			"uniform Shared { vec4 v; };\nuniform sampler2DShadow shadow;\n" +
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

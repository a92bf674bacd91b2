package shader

import (
	"bytes"
	"encoding/binary"
	"os/exec"
	"slices"
	"testing"
)

const toySignature = "void mainImage(out vec4 c, in vec2 p) "

const everySampling = toySignature + `{
	ivec2 o = ivec2(1, -8);
	vec3 q = vec3(p, 1);
	c = texture(iChannel0, p) + texture(iChannel0, p, 1.) + textureLod(iChannel0, p, 1.) + textureGrad(iChannel0, p, dFdx(p), dFdy(p))
		+ textureOffset(iChannel0, p, o) + textureOffset(iChannel0, p, o, 1.) + textureLodOffset(iChannel0, p, 1., o)
		+ textureGradOffset(iChannel0, p, p, p, o) + textureProj(iChannel0, q) + textureProj(iChannel0, q.xyzz, 1.)
		+ textureProjLod(iChannel0, q, 1.) + textureProjGrad(iChannel0, q, p, p) + textureProjOffset(iChannel0, q, o)
		+ textureProjLodOffset(iChannel0, q, 1., o) + textureProjGradOffset(iChannel0, q, p, p, o) + textureGather(iChannel0, p, 1)
		+ texelFetch(iChannel2, ivec2(gl_FragCoord.xy), 0) + texelFetchOffset(iChannel2, o, 0, o) + iChannelResolution[3].x;
}`

func TestShadertoy(t *testing.T) {
	validator, err := exec.LookPath("spirv-val")
	if err != nil {
		t.Fatal(err)
	}
	withEachCompiler(t, func(b bench) {
		b.write("common.glsl", "vec4 shade() { return vec4(iTime); }")
		results := b.expect(
			outcome{inline(everySampling), ""},
			outcome{inline("#version 300 es\nprecision mediump float;\nuniform vec3      iResolution; // pasted\n// void main() {}\n" +
				"int bitCount(int x) { return x; }\nfloat fma(float a, float b, float c) { return a * b + c; }\n" +
				"vec4 buffer(sampler2D sampler, vec2 sample) { float shared = 1., patch; return texture2D(sampler, sample) * shared; }\n" +
				"#if HW_PERFORMANCE\n" + toySignature + "{ vec3 texture = iMouse.xyz; c = buffer(iChannel1, texture.xy); }\n#endif"), ""},
			outcome{inline("#define mainImage(O, U) for (float i; i++ < 3.;) O += iDate * iChannelTime[iFrame]\n#define xy yx"), ""},
			outcome{inline("vec4 texture2D(sampler2D s, vec2 p) { return texture(s, p); }\n" +
				"vec4 sky(samplerCube s) { return texture(s, vec3(0)); }\n" +
				"layout(binding = 5) buffer B { vec4 v; };\nlayout(binding = 6) uniform usampler2D u;\n" +
				toySignature + "{ c = v + texture2D(iChannel0, p) + vec4(texelFetch(u, ivec2(p), 0)); }"), ""},
			outcome{inline("#include \"common.glsl\"\n" + toySignature + "{ c = shade(); }"), ""},
			outcome{b.write("a.frag", "\n"+toySignature+"{\n  c = texture(p);\n}"), "a.frag:3:7: error[shader]: 'texture': no matching"},
			outcome{b.write("b.frag", "\nvoid mainImage(vec4 c) {}\n\nint i;"), "b.frag:2:6: error[shader]...out vec4 fragColor"},
			outcome{b.write("c.frag", toySignature+"{\n  c = vec4(1);"), "c.frag:2:3: error[shader]: syntax error"},
		)
		for i, result := range results {
			if result.Dialect != Shadertoy {
				b.compilers.T.Errorf("source %d was not wrapped", i)
			}
			if result.Module != nil {
				expectValid(b, validator, result.Module.Words)
			}
		}
		checkToyInterface(b, results[0])
		if b.expect(outcome{inline(toySignature + "{}\n" + emptyMain), ""})[0].Dialect == Shadertoy {
			b.compilers.T.Error("a shader with its own main was wrapped")
		}
	})
}

func expectValid(b bench, validator string, words []uint32) {
	code, _ := binary.Append(nil, binary.LittleEndian, words)
	command := exec.Command(validator, "--target-env", "vulkan1.1", "-")
	command.Stdin = bytes.NewReader(code)
	if output, err := command.CombinedOutput(); err != nil {
		b.compilers.T.Errorf("spirv-val: %v\n%s", err, output)
	}
}

func checkToyInterface(b bench, result Result) {
	if result.Module == nil {
		b.compilers.T.FailNow()
	}
	var used, filtered, members []string
	for _, binding := range result.Module.Bindings {
		if binding.Used {
			used = append(used, binding.Name+binding.Block)
		}
		if binding.Filtered {
			filtered = append(filtered, binding.Name)
		}
	}
	if !slices.Equal(used, []string{"iChannel0", "iChannel2", "ShadertoyInputs"}) || !slices.Equal(filtered, used[:1]) {
		b.compilers.T.Errorf("%v are used, and %v filtered", used, filtered)
	}
	for _, member := range result.Module.Bindings[4].Type.Members {
		members = append(members, member.Type.String()+" "+member.Name)
	}
	want := []string{"vec3 iResolution", "float iTime", "float iTimeDelta", "float iFrameRate", "float iSampleRate",
		"int iFrame", "vec4 iMouse", "vec4 iDate", "float[4] iChannelTime", "vec3[4] iChannelResolution"}
	if !slices.Equal(members, want) {
		b.compilers.T.Errorf("the inputs are %v", members)
	}
}

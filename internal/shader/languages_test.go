package shader

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func with(source Source, change func(s *Source)) Source {
	change(&source)
	return source
}

func entering(entry string, source Source) Source {
	source.Entry = entry
	return source
}

const twoStages = `#include "shade.hlsli"
struct Corner { float3 at : POSITION; float2 st : TEXCOORD1; };
float4 place(Corner c) : SV_Position { return float4(c.at, c.st.x); }
float4 paint() : SV_Target { return shade(); }
`

func TestHLSL(t *testing.T) {
	withEachCompiler(t, func(b bench) {
		b.write("shade.hlsli", "float4 shade() { return 1; }")
		both := b.write("both.hlsl", twoStages)
		results := b.expect(
			outcome{with(both, func(s *Source) { s.Stage, s.Entry = spirv.Vertex, "place" }), ""},
			outcome{entering("paint", both), ""},
			outcome{both, "scene.yaml:3:5: error[shader]: both.hlsl has no function main...paint...entry:"},
			outcome{entering("-o x", both), "scene.yaml:3:5: error[bad-value]"},
			outcome{b.write("a.hlsl", "float4 main() : SV_Target {\n  return lost(1) * 2;\n}"), "a.hlsl:2:10: error[shader]: 'lost'"},
			outcome{b.write("b.frag", "float4 main() : SV_Target { return 1; }"),
				"b.frag:1:1: error[shader]...{file: b.frag, language: hlsl}"},
		)
		if results[0].Module == nil {
			b.compilers.T.FailNow()
		}
		m := results[0].Module
		hasSemantics := m.Inputs[0].Semantic == "POSITION0" && m.Inputs[1].Semantic == "TEXCOORD1"
		if m.Entry != "place" || !hasSemantics || len(m.Extensions) > 0 {
			b.compilers.T.Errorf("the entry point %s has the inputs %+v, and needs %v", m.Entry, m.Inputs, m.Extensions)
		}
	})
}

func TestHLSLThatGlslcCannotFinish(t *testing.T) {
	b := newBench(t, glslc)
	b.expect(
		outcome{b.write("a.hlsl", "float4 main() : SV_Target { return 1; }"), ""},
		outcome{b.write("b.hlsl", "cbuffer C { float1x4 m; };\nfloat4 main() : SV_Target { return m[0]; }"),
			"scene.yaml:3:5: error[shader]...invalid SPIR-V...dxc"},
		outcome{b.write("c.hlsl", "float4 main() : SV_Target { return 2; }"), ""},
	)
}

const assembly = `OpCapability Shader
OpMemoryModel Logical GLSL450
OpEntryPoint Fragment %a "first"
OpEntryPoint Fragment %b "second"
OpExecutionMode %a OriginUpperLeft
OpExecutionMode %b OriginUpperLeft
%void = OpTypeVoid
%fn = OpTypeFunction %void
%uint = OpTypeInt 32 0
%one = OpConstant %uint 1
%a = OpFunction %void None %fn
%1 = OpLabel
OpReturn
OpFunctionEnd
%b = OpFunction %void None %fn
%2 = OpLabel
OpKill
OpFunctionEnd
`

func TestAssemblyAndEntryPoints(t *testing.T) {
	b := newBench(t, glslc, spirvAs, spirvVal)
	source := b.write("a.spvasm", assembly)
	results := b.expect(
		outcome{source, "scene.yaml:3:5: warning[spirv]...the first is run"},
		outcome{entering("second", source), ""},
		outcome{entering("first", b.write("old.spvasm", "; Version: 1.0\n"+assembly)), ""},
		outcome{entering("secnd", source), `scene.yaml:3:5: error[spirv]...no fragment entry point called "secnd"...second`},
		outcome{b.write("b.spvasm", strings.Replace(assembly, "OpKill", "OpKil", 1)), "b.spvasm:17:1: error[shader]...OpKil"},
		outcome{with(source, func(s *Source) { s.Defines = []Define{{"A", "1"}} }), "scene.yaml:3:5: error[conflict]"},
		outcome{entering("other", inline("void main() { discard; }\nvoid other() {}")), ""},
		outcome{entering("othr", inline("void other() {}")), "scene.yaml:3:5: error[shader]...no function othr...other"},
	)
	if t.Failed() {
		return
	}
	first := results[0].Module
	second := results[1].Module
	if first.Discards || !second.Discards || second.Entry != "second" || results[6].Module.Discards {
		t.Error("another entry point was reflected")
	}
	if got := []int{results[0].Module.Minor, results[2].Module.Minor}; !slices.Equal(got, []int{3, 0}) {
		t.Errorf("the SPIR-V versions are %v", got)
	}
	t.Setenv("PATH", t.TempDir())
	b.expect(outcome{b.write("new.spvasm", assembly+"\n"), "scene.yaml:3:5: error[no-compiler]...spirv-as"})
}

func TestBinariesAreValidatedOnce(t *testing.T) {
	b := newBench(t, glslc, spirvAs, spirvVal)
	binary := func(name, text string, tool string, arguments ...string) Source {
		command := exec.Command(tool, append(arguments, "-o", name, "-")...)
		command.Stdin = strings.NewReader(text)
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		return Source{Stage: spirv.Fragment, Path: name, At: sceneAt}
	}
	invalid := binary("a.spv", strings.Replace(assembly, "OpKill", "%sum = OpFAdd %uint %one %one\n"+
		"OpKill", 1), spirvAs, "--target-env", "spv1.0")
	scalar := binary("b.spv", "#version 450\n#extension GL_EXT_scalar_block_layout : require\n"+
		"layout(binding = 0, scalar) buffer B { vec3 v[]; };\n"+
		"void main() { v[1] = v[0]; }", glslc, "-fshader-stage=frag", "--target-env=vulkan1.3")
	outcomes := []outcome{{invalid, "scene.yaml:3:5: error[spirv]: a.spv is not valid for Vulkan...FAdd"}, {scalar, ""}}
	b.expect(outcomes...)
	b.expect(outcomes...)
	b.compilers.ExpectLaunches(4) // two to make them, and two to validate them

	b.compilers.Install(spirvVal, "exit 127")
	b.expect(outcome{scalar, "scene.yaml:3:5: warning[spirv]: spirv-val could not check b.spv"})
	if err := os.Remove(b.compilers.Tools + "/" + spirvVal); err != nil {
		t.Fatal(err)
	}
	b.expect(outcome{entering("first", invalid), ""})
}

func TestDefines(t *testing.T) {
	b := newBench(t, glslc)
	defining := func(source Source, defines ...Define) Source {
		return with(source, func(s *Source) { s.Defines = defines })
	}
	glsl := b.write("a.frag", "#version 450\n#if N != 2\n#error no\n#endif\nvoid main() {}")
	hlsl := b.write("a.hlsl", "\nfloat4 main() : SV_Target { return N; }")
	b.expect(
		outcome{defining(glsl, Define{"N", "1 + 1"}), ""},
		outcome{defining(glsl, Define{"M", ""}, Define{"N", "3"}), "a.frag:3:1: error[shader]"},
		outcome{defining(hlsl, Define{"N", "1"}), ""},
		outcome{defining(hlsl, Define{"M", "1"}), "a.hlsl:2:36: error[shader]: 'N'"},
		outcome{defining(inline("#ifdef TOY\n"+toySignature+"{ c = vec4(iTime); }\n#else\nvoid main() { x; }\n"+
			"#endif"), Define{"TOY", "1"}), ""},
		outcome{defining(glsl, Define{"N", "2\n#error x"}), "scene.yaml:3:5: error[bad-value]"},
		outcome{defining(glsl, Define{"A B", "2"}), "scene.yaml:3:5: error[bad-value]"},
	)
}

func TestTheCauseComesFirst(t *testing.T) {
	b := newBench(t, glslc)
	results := b.expect(
		outcome{b.write("a.frag", toySignature+"{ c = helper(p); }"), "a.frag:1:45: error[shader]: 'helper': no matching"},
		outcome{b.write("b.frag", "void main() {\n  float\u202fx;\n}"), "b.frag:2:8: error[shader]: this is a no-break space, U+202F"},
		outcome{b.write("c.frag", "void main() { int i = \u22121; }"), "c.frag:1:23: error[shader]...U+2212"},
		outcome{b.write("d.fs", `/*{ "INPUTS": [] }*/`+"\nvoid main() { gl_FragColor = vec4(TIME); }"), "d.fs:1:1: error[shader]...ISF"},
		outcome{b.write("e.slang", "import lights;"), "e.slang:1:1: error[shader]...slangc"},
	)
	if found := results[0].Diagnostics; len(found) != 1 {
		t.Errorf("the echoes are reported: %v", found)
	}
}

func TestAttributeOf(t *testing.T) {
	offered := []string{"position", "normal", "uv", "uv1", "tangent", "color", "angle", "Weight", "index"}
	for _, c := range []struct{ name, semantic, want string }{
		{"inPos", "", "position"}, {"a_position", "", "position"}, {"in_Normal", "", "normal"}, {"input.UV", "", "uv"},
		{"aTexCoord", "", "uv"}, {"vertexColor", "", "color"}, {"inVertexPosition", "", "position"}, {"a_texcoord1", "", "uv1"},
		{"angle", "", "angle"}, {"in_weight", "", "Weight"}, {"inIndex", "", "index"},
		{"p", "POSITION0", "position"}, {"position", "NORMAL0", "normal"}, {"uv", "TEXCOORD1", "uv1"},
		{"i.Tangent", "TEXCOORD1", "tangent"}, {"w", "WEIGHT0", "Weight"},
		{"instancePos", "POSITION1", ""}, {"", "", ""}, {"uv2", "", ""},
	} {
		got := ""
		if i := AttributeOf(spirv.Variable{Name: c.name, Semantic: c.semantic}, offered); i >= 0 {
			got = offered[i]
		}
		if got != c.want {
			t.Errorf("%s : %s reads %q, want %q", c.name, c.semantic, got, c.want)
		}
	}
}

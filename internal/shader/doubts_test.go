package shader

import (
	"strings"
	"testing"
)

const (
	uvIn     = "layout(location = 0) in vec2 uv;\n"
	paintsY  = "void main() { c = gl_FragCoord.yyyy; }\n"
	paintsUV = "void main() { c = uv.yyyy; }\n"
	loose    = "uniform float gain;\n"
)

func TestMixedSignsOfADialect(t *testing.T) {
	const storesImage = "#version 430 core\nlayout(rgba8) uniform image2D marks;\nout vec4 c;\n" +
		"void main() { imageStore(marks, ivec2(gl_FragCoord.xy), vec4(1)); }\n"
	b := newBench(t, glslc)
	b.write("gain.glsl", "\n"+loose)
	cases := []struct {
		text    string
		dialect Dialect
		want    string
	}{
		{"#version 450\n" + uvIn + colorOut + loose + paintsUV, OpenGL, "scene.yaml:13:21: warning[shader]: gain is a uniform outside"},
		{colorOut + "#include \"gain.glsl\"\n" + paintsY, OpenGL, "gain.glsl:2:15: warning[shader]: gain...turned over...#pragma"},
		{uvIn + "out vec4 c;\n" + paintsUV, OpenGL, "scene.yaml:11:16: warning[shader]: c is an output without a location"},
		{"#version 450\nout vec4 c;\n" + paintsY, OpenGL, "scene.yaml:11:16: warning[shader]: c is an output"},
		{"#version 330\n" + uvIn + colorOut + loose + paintsUV, OpenGL, "scene.yaml:13:21: warning[shader]: gain"},
		{"#version 330 core\n" + colorOut + paintsY, Vulkan, "scene.yaml:10:7: warning[shader]: this version is OpenGL's"},
		{storesImage, OpenGL, "scene.yaml:13:21: warning[shader]: imageStore counts y from the top"},

		{colorOut + loose + "void main() { c = vec4(gain); }", OpenGL, ""}, // it is the same either way up
		{"#version 330 core\n" + colorOut + loose + paintsY, OpenGL, ""},
		{"#version 460 core\nin vec2 uv;\nout vec4 c;\nlayout(binding = 0) uniform sampler2D s;\n" + loose + paintsUV, OpenGL, ""},
		{loose + "void main() {\n#ifdef GL_ES\ngl_FragColor = gl_FragCoord;\n#endif\n}", OpenGL, ""},
		{"#version 300 es\nprecision highp float;\n" + colorOut + loose + paintsY, OpenGL, ""},
		{"#version 410\n" + uvIn + colorOut + paintsY, Vulkan, ""},

		{"#pragma vkrun opengl\n" + uvIn + colorOut + loose + paintsUV, OpenGL, ""},
		{"#pragma vkrun opengl\n" + colorOut + paintsY, OpenGL, ""},
		{storesImage + "#pragma vkrun opengl\n", OpenGL, ""},
		{"#pragma vkrun opengl\n" + toySignature + "{ c = p.yyyy; }", Shadertoy, ""},
		{"#version 330 core\n#pragma vkrun vulkan\n" + colorOut + paintsY, Vulkan, ""},
		{"#pragma vkrun vulkan\n" + colorOut + loose + paintsY, Vulkan, "scene.yaml:12:...error[shader]...put it in a block"},
		{"#pragma vkrun webgl\n" + colorOut + paintsY, Vulkan, "scene.yaml:10:7: error[shader]: this #pragma names no dialect"},
		{"#pragma vkrun vulkan\n#pragma vkrun opengl\n" + colorOut + paintsY, Vulkan, "scene.yaml:11:7: error[shader]: an earlier"},
	}
	var outcomes []outcome
	for _, c := range cases {
		source := inline(c.text)
		source.FullScreen = true
		source.Defines = []Define{{"SHIFTS_THE_LINES", "1"}}
		outcomes = append(outcomes, outcome{source, c.want})
	}
	for i, result := range b.expect(outcomes...) {
		if result.Dialect != cases[i].dialect {
			t.Errorf("this is %s, want %s:\n%s", result.Dialect, cases[i].dialect, cases[i].text)
		}
	}
}

func TestDefinesThatDoNotDoWhatTheySeemTo(t *testing.T) {
	defining := func(name, value, test string) Source {
		source := inline("\n" + test + "\n#endif\n" + emptyMain)
		source.Defines = []Define{{name, value}}
		return source
	}
	const stillDefined = "warning[shader]: the pass sets FOG to false or 0...#if FOG"
	newBench(t, glslc).expect(
		outcome{defining("FOG", "0", "#ifdef FOG"), "scene.yaml:11:14: " + stillDefined},
		outcome{defining("FOG", "0", "#if !defined(FOG)"), "scene.yaml:11:20: " + stillDefined},
		outcome{defining("FOG", "1", "#ifdef FOG"), ""},
		outcome{defining("FOG", "0", "#if defined FOG && FOG"), ""},
		outcome{defining("FOG", "0", "#ifndef FOG\n#define FOG 2"), ""},
		outcome{defining("SHADOW", "1", "#ifdef SHADOWS"), "scene.yaml:11:14: warning[shader]: the pass defines SHADOW...not SHADOWS"},
		outcome{defining("use_fog", "1", "#ifdef USEFOG"), "scene.yaml:11:14: warning[shader]: the pass defines use_fog"},
		outcome{defining("LIGTHS", "1", "#ifndef LIGHTS"), "scene.yaml:11:15: warning[shader]: the pass defines LIGTHS"},
		outcome{defining("HAS_UV", "1", "#ifdef HAS_AO"), ""},
		outcome{defining("HAS_UV", "1", "#ifdef HAS_UV1"), ""},
	)
}

func TestAnEntryPointThatOnlyItsOrderChooses(t *testing.T) {
	const two = `OpCapability Shader
OpMemoryModel Logical GLSL450
OpEntryPoint Fragment %f "day"
OpEntryPoint Fragment %f "night"
OpExecutionMode %f OriginUpperLeft
%void = OpTypeVoid
%type = OpTypeFunction %void
%f = OpFunction %void None %type
%start = OpLabel
OpReturn
OpFunctionEnd
`
	b := newBench(t, spirvAs)
	both := b.write("both.spvasm", two)
	b.expect(
		outcome{both, "scene.yaml:3:5: warning[spirv]: both.spvasm has 2 fragment entry points...day, night"},
		outcome{entering("night", both), ""},
		outcome{b.write("main.spvasm", strings.Replace(two, "night", "main", 1)), ""},
		outcome{b.write("one.spvasm", strings.Replace(two, "OpEntryPoint Fragment %f \"day\"\n", "", 1)), ""},
	)
}

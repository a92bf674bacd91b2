package spirv

import (
	"bytes"
	"os/exec"
	"strings"
	"testing"
)

func pipe(t testing.TB, input []byte, name string, arguments ...string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.Command(name, arguments...)
	command.Stdin = bytes.NewReader(input)
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, &complaints)
	}
	return output
}

func compile(t testing.TB, stage Stage, glsl string, options ...string) []byte {
	t.Helper()
	options = append(options, "-fshader-stage="+[...]string{"vert", "frag", "comp", "tesc", "tese", "geom"}[stage], "-o", "-", "-")
	return pipe(t, []byte("#version 450\n"+glsl), "glslc", options...)
}

// assemble completes a compute shader, given what precedes its types, its types, and its code.
func assemble(t testing.TB, annotations, declarations, code string) []byte {
	t.Helper()
	text := strings.Join([]string{
		"OpCapability Shader", "OpMemoryModel Logical GLSL450", `OpEntryPoint GLCompute %main "start"`,
		"OpExecutionMode %main LocalSize 1 1 1", annotations,
		"%void = OpTypeVoid", "%fn = OpTypeFunction %void", "%uint = OpTypeInt 32 0", "%zero = OpConstant %uint 0", declarations,
		"%main = OpFunction %void None %fn", "%label = OpLabel", code, "OpReturn", "OpFunctionEnd",
	}, "\n")
	return pipe(t, []byte(text), "spirv-as", "--target-env", "spv1.3", "-o", "-", "-")
}

func parse(t testing.TB, code []byte, stage Stage) *Module {
	t.Helper()
	module, err := Parse(code, stage)
	if err != nil {
		t.Fatal(err)
	}
	return module
}

func expectLines(t *testing.T, got []string, want string) {
	t.Helper()
	if text := strings.Join(got, "\n"); text != strings.TrimSpace(want) {
		t.Errorf("got\n%s\nwant%s", text, want)
	}
}

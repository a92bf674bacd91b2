package spirvenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// A case in testdata starts with "== name", and has these lines before its shaders:
//
//	rules: the numbers of the RuntimeSpirv rules that it shows
//	needs: one need, as caps.Need spells it. There may be several such lines
//	lacks: words that no need may have
//	refused: words of a refusal. Without such a line there may be none
//	beyond: why no scene can come up against the rules. Such a case has no shader
//	unchecked: why the rules are up to the shader. Such a case has no shader
//	elsewhere: a file of expected findings, and words in it. The case has no shader, since its rules are about what is bound
//	state: words that stateOf knows
//
// A shader starts with "-- STAGE", as glslc names it, and perhaps a version of Vulkan. "-- spvasm" is
// a compute shader in four parts, divided by "..": capabilities, modes and decorations, types, and code.
// What Debian 12's assembler does not know is written there as numbers, each after a "!".
type testCase struct {
	name    string
	lines   map[string][]string
	shaders []*testShader
}

type testShader struct{ kind, version, text, path string }

func readCases(t *testing.T, file string) (cases []*testCase) {
	text, err := os.ReadFile(filepath.Join("testdata", file))
	if err != nil {
		t.Fatal(err)
	}
	for _, section := range strings.Split("\n"+string(text), "\n== ")[1:] {
		parts := strings.Split(section, "\n-- ")
		name, header, _ := strings.Cut(parts[0], "\n")
		c := &testCase{name: name, lines: map[string][]string{}}
		for line := range strings.Lines(strings.TrimSpace(header)) {
			key, value, _ := strings.Cut(line, ":")
			c.lines[key] = append(c.lines[key], strings.TrimSpace(value))
		}
		for _, part := range parts[1:] {
			first, source, _ := strings.Cut(part, "\n")
			words := append(strings.Fields(first), "1.1")
			c.shaders = append(c.shaders, &testShader{kind: words[0], version: words[1], text: source})
		}
		cases = append(cases, c)
	}
	return cases
}

const assembly = `OpCapability Shader
%s
OpEntryPoint GLCompute %%main "main"
OpExecutionMode %%main LocalSize 1 1 1
%s
%%void = OpTypeVoid
%%fn = OpTypeFunction %%void
%%uint = OpTypeInt 32 0
%%zero = OpConstant %%uint 0
%s
%%main = OpFunction %%void None %%fn
%%label = OpLabel
%s
OpReturn
OpFunctionEnd`

// build compiles all GLSL for one version in one run, since glslc is slow to start.
func build(t *testing.T, cases []*testCase) {
	folder := t.TempDir()
	byVersion := map[string][]string{}
	run := func(name string, arguments ...string) {
		command := exec.Command(name, arguments...)
		command.Dir = folder
		if out, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", name, err, out)
		}
	}
	for _, c := range cases {
		for _, s := range c.shaders {
			file := strings.ReplaceAll(c.name, " ", "-") + "." + s.kind
			text := "#version 460\n" + s.text
			s.path = filepath.Join(folder, file+".spv")
			if s.kind == "spvasm" {
				parts := append(strings.Split(s.text, ".."), "", "", "")
				if !strings.Contains(parts[0], "OpMemoryModel") {
					parts[0] += "OpMemoryModel Logical GLSL450"
				}
				text = fmt.Sprintf(assembly, parts[0], parts[1], parts[2], parts[3])
			}
			if err := os.WriteFile(filepath.Join(folder, file), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
			if stage := stageOf(s.kind); stage < 0 || stage >= spirv.Task { // glslc then leaves the stage out of the name
				s.path = strings.TrimSuffix(s.path, s.kind+".spv") + "spv"
			}
			if s.kind == "spvasm" {
				run("spirv-as", "--target-env", "vulkan"+s.version, "-o", s.path, file)
			} else {
				byVersion[s.version] = append(byVersion[s.version], file)
			}
		}
	}
	for version, files := range byVersion {
		run("glslc", append(files, "-c", "--target-env=vulkan"+version)...)
	}
}

// stageOf returns -1 for a kind of shader that vkrun does not run.
func stageOf(kind string) spirv.Stage {
	if stage, _ := spirv.StageOfExtension("." + kind); stage >= spirv.Task {
		return stage
	}
	return spirv.Stage(slices.Index([]string{"vert", "frag", "comp", "tesc", "tese", "geom"}, kind))
}

func stateOf(words []string) State {
	state := State{Topology: vk.PrimitiveTopologyTriangleList}
	for _, word := range words {
		switch word {
		case "patch_list":
			state.Topology = vk.PrimitiveTopologyPatchList
			state.PatchPoints = 7
		case "multiview":
			state.Views = 2
		case "dual_source":
			state.DualSource = true
		case "memory_model":
			state.MemoryModel = true
		case "subgroups_of_16":
			state.SubgroupSize = 16
		default:
			state.Topology, _ = vk.Parse[vk.PrimitiveTopology](word)
		}
	}
	return state
}

// outcome returns the case's needs, or else its refusals.
func (c *testCase) outcome(t *testing.T) (needs, refusals []string) {
	state := strings.Fields(strings.Join(c.lines["state"], " "))
	p := Pipeline{State: stateOf(state)}
	for _, s := range c.shaders {
		code, err := os.ReadFile(s.path)
		if err != nil {
			t.Fatal(err)
		}
		stage := stageOf(s.kind)
		if stage < 0 {
			stage = spirv.Compute
		}
		module, err := spirv.Parse(code, stage)
		if err != nil {
			return nil, []string{err.Error()}
		}
		p.Modules = append(p.Modules, module)
	}
	found := Refusals(p.Modules)
	if first := p.Modules[0].Stage; (first == spirv.Vertex || first == spirv.Mesh) && len(found) == 0 {
		found = StateRefusals(p)
	}
	for _, r := range found {
		refusals = append(refusals, r.Message)
	}
	if len(found) > 0 {
		return nil, refusals
	}
	for _, n := range Needs(p) {
		_, isFeature := vk.LookupFeature(n.Need.Feature + n.Need.Portable)
		_, isLimit := vk.LookupLimit(n.Need.Limit)
		isNamed := n.Need.Feature+n.Need.Portable+n.Need.Limit != ""
		if isNamed && !isFeature && !isLimit {
			t.Errorf("Vulkan has no %s", n.Need)
		}
		needs = append(needs, n.Need.String()+[...]string{"", " (advised)", " (optional)"}[n.Strictness])
	}
	return needs, nil
}

func (c *testCase) check(t *testing.T) {
	needs, refusals := c.outcome(t)
	has := func(list []string, words string) bool {
		return slices.ContainsFunc(list, func(text string) bool { return strings.Contains(text, words) })
	}
	if len(refusals) > 0 && c.lines["refused"] == nil {
		t.Fatalf("refused: %q", refusals)
	}
	for _, want := range c.lines["refused"] {
		if !has(refusals, want) {
			t.Errorf("no refusal says %q: %q", want, refusals)
		}
	}
	for _, want := range c.lines["needs"] {
		if !slices.Contains(needs, want) {
			t.Errorf("%q is not among the needs %q", want, needs)
		}
	}
	for _, unwanted := range strings.Fields(strings.Join(c.lines["lacks"], " ")) {
		if has(needs, unwanted) {
			t.Errorf("%q is among the needs %q", unwanted, needs)
		}
	}
}

func TestCases(t *testing.T) {
	cases := slices.Concat(readCases(t, "rules.txt"), readCases(t, "pipelines.txt"))
	build(t, cases)
	for _, c := range cases {
		if c.shaders != nil {
			t.Run(c.name, c.check)
		}
	}
}

package shader

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/dialect"
	"github.com/vkrun/vkrun/internal/shader/glsl"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
)

// unit is a source made ready for the compiler, with the way back from the compiler's lines to the user's.
type unit struct {
	source  Source
	root    *file
	files   []string
	input   input
	entry   string            // the GLSL function that an added main calls
	initial map[string]string // the initializers of loose uniforms

	namesChannelSizes bool

	declared place // of #version, which is the input's first line
	preamble int   // the input's lines before the user's
	written  int   // the user's lines, includes expanded
	spans    []span
	deferred []func() finding // for each #include that became an #error

	doubts   []finding // warnings that wait until the shader is known to compile
	findings []finding
	build    *build // nil if the unit failed before compiling
}

// span says that the user's lines from first on come from consecutive lines of one file.
type span struct {
	first int
	from  place
}

func (s span) placeOf(line int) place { return place{s.from.file, s.from.line + line - s.first} }

func (u *unit) fail(f finding) { u.findings = append(u.findings, f) }
func (u *unit) failed() bool   { return len(u.findings) > 0 }

func newUnit(source Source) *unit {
	request := toolchain.Request{
		Stage:    source.Stage,
		Minor:    min(max(source.Minor, 1), toolchain.NewestMinor),
		Language: source.language(),
	}
	if stageNeedsSPIRV14(source.Stage) {
		request.Minor = max(request.Minor, minorOfSPIRV14)
	}
	return &unit{source: source, input: input{request: request, options: spirv.Options{Entry: source.Entry}}}
}

// prepare reads the source and expands its includes.
func (u *unit) prepare(lib *library) {
	source := u.source
	switch {
	case source.Path != "":
		u.root = lib.read(source.Files, source.Path)
		u.files = []string{source.Path}
	case len(source.Text) > limit.ShaderBytes:
		u.fail(errorAt(place{}, diag.Limit, "make it shorter", "the shader is over the limit of %d MiB", limit.ShaderBytes>>20))
		return
	default:
		u.root = scanFile("", files.Decode([]byte(source.Text)))
	}
	switch named, isNamed := stageByExtension(source.Path); {
	case u.root.err != nil:
		u.fail(unreadable(place{}, u.root))
	case len(source.Defines) > 0 && (u.root.binary || u.input.request.Language == Assembly):
		u.fail(errorAt(place{}, diag.Conflict, "remove defines, or name the shader's source",
			"%s is SPIR-V, which has no macros to define", u.name()))
	case u.root.binary:
		u.input.request.Text = u.root.raw
		u.input.request.Language = binaryIR
	case isNamed && named != source.Stage:
		hint := fmt.Sprintf("name a %s shader here, or rename the file to end in %s", source.Stage, source.Stage.Extension())
		u.fail(errorAt(place{}, diag.Shader, hint,
			"%s is a %s shader by its name, but is used as a %s shader", source.Path, named, source.Stage))
	case strings.Contains(u.root.text, "\x00"):
		u.fail(errorAt(place{}, diag.Shader, "name a GLSL, HLSL or SPIR-V file", "%s is neither text nor SPIR-V", u.name()))
	case u.input.request.Language == Assembly:
		u.input.request.Text = u.root.raw
		u.written = strings.Count(u.root.raw, "\n") + 1
		u.spans = []span{{1, place{u.root, 1}}}
	case source.Entry != "" && (!glsl.IsIdentifier(source.Entry) || len(source.Entry) > toolchain.LongestEntry):
		u.fail(errorAt(place{}, diag.BadValue, "write the function's name alone", "the entry point %.40q is not the name of a function",
			source.Entry))
	default:
		u.expand(lib)
	}
}

func (u *unit) expand(lib *library) {
	source := u.source
	e := expander{
		unit:     u,
		library:  lib,
		files:    source.Files,
		folder:   source.Folder,
		found:    map[[2]string]*file{},
		onceName: map[string]string{},
		macros:   macroFacts{sure: map[string]bool{}, definer: map[string]*file{}},
	}
	defines := u.definitions(source.Defines)
	e.paste(u.root)
	if u.failed() {
		return
	}
	u.preamble = len(source.Defines)
	u.checkDefines(e.out.String())
	if u.input.request.Language == HLSL {
		u.input.request.Text = defines + e.out.String()
		u.input.request.Entry = cmp.Or(source.Entry, "main")
		u.input.options = spirv.Options{
			Entry:        u.input.request.Entry,
			OwnBindings:  true,
			OwnLocations: !strings.Contains(u.input.request.Text, "vk::location"),
		}
		return
	}
	u.takeGLSL(defines+e.out.String(), e.version)
}

// takeGLSL makes the input of GLSL in any dialect.
func (u *unit) takeGLSL(text, version string) {
	if u.source.Entry != "main" {
		u.entry = u.source.Entry
	}
	needs460 := u.raiseTarget(text)
	translated := dialect.ToVulkan(dialect.Source{
		Needs460:     needs460,
		Text:         text,
		Version:      version,
		Entry:        u.entry,
		IsFragment:   u.source.Stage == spirv.Fragment,
		FullScreen:   u.source.FullScreen,
		MayBeNearest: u.source.MayBeNearest,
		Channels:     u.source.Channels,
	})
	for _, remark := range translated.Remarks {
		u.takeRemark(remark)
	}
	u.preamble += translated.Preamble
	u.initial = translated.Initial
	if len(u.initial) > 0 {
		u.input.initializers = fmt.Sprintf("%q", u.initial)
	}
	u.namesChannelSizes = translated.Dialect == Shadertoy && glsl.IndexWord(text, ChannelSizes) >= 0
	u.input.request.Text = translated.Text
	u.input.dialect = translated.Dialect
	u.input.options = spirv.Options{OwnBindings: translated.Dialect == OpenGL, OwnLocations: translated.OwnLocations}
}

func (u *unit) takeRemark(remark dialect.Remark) {
	at := u.declared
	if remark.Line > 0 {
		at = u.placeOfWritten(remark.Line - len(u.source.Defines))
	}
	f := errorAt(at, diag.Shader, remark.Hint, "%s", remark.Message)
	f.token = remark.Token
	if remark.IsError {
		u.fail(f)
	} else {
		u.doubts = append(u.doubts, f.asWarning())
	}
}

func (u *unit) name() string {
	if u.root.path == "" {
		return "the shader"
	}
	return u.root.path
}

// locate maps a line of the input to the user's. What vkrun added maps to the shader's start or end.
func (u *unit) locate(line int) place {
	if line == 1 && u.declared.file != nil && u.input.request.Language == GLSL {
		return u.declared
	}
	return u.placeOfWritten(line - u.preamble)
}

// placeOfWritten returns where one of the user's lines, counted with the includes expanded, comes from.
func (u *unit) placeOfWritten(line int) place {
	if line < 1 || len(u.spans) == 0 {
		return place{u.root, 0}
	}
	line = min(line, u.written)
	after := sort.Search(len(u.spans), func(i int) bool { return u.spans[i].first > line })
	return u.spans[after-1].placeOf(line)
}

// result gives the unit's outcome to one of the sources that share it.
func (u *unit) result(source Source) Result {
	result := Result{Dialect: u.input.dialect, WrittenIn: u.writtenIn(), Files: slices.Clone(u.files)}
	if u.build != nil {
		result.Module = u.build.module
	}
	if result.Module != nil && u.input.dialect != Vulkan {
		result.Loose = u.looseUniforms()
	}
	for _, f := range u.findings {
		result.Diagnostics = append(result.Diagnostics, f.diagnostic(source))
	}
	return result
}

func (u *unit) writtenIn() string {
	switch u.input.request.Language {
	case GLSL:
		return u.input.dialect.String()
	case HLSL:
		return "hlsl"
	}
	return "spirv"
}

func (u *unit) looseUniforms() map[string]LooseUniform {
	loose := map[string]LooseUniform{}
	for _, binding := range u.build.module.Bindings {
		if binding.Block != LooseBlock {
			continue
		}
		for _, member := range binding.Type.Members {
			loose[member.Name] = LooseUniform{slices.Contains(u.build.usedLoose, member.Name), u.initial[member.Name]}
		}
	}
	if u.namesChannelSizes {
		loose[ChannelSizes] = LooseUniform{Used: true}
	}
	return loose
}

// stageByExtension returns the stage that a name such as a.vert or a.vert.glsl stands for.
func stageByExtension(path string) (spirv.Stage, bool) {
	name := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path), ".glsl"), ".hlsl")
	return spirv.StageOfExtension(filepath.Ext(name))
}

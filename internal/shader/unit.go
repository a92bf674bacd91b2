package shader

import (
	"cmp"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// unit is a source made ready for the compiler, with the way back from the compiler's lines to the user's.
type unit struct {
	root     *file
	files    []string
	input    input
	channels Channels
	entry    string            // the GLSL function that an added main calls
	initial  map[string]string // the initializers of loose uniforms

	declared place // of #version, which is the input's first line
	preamble int   // the input's lines before the user's
	written  int   // the user's lines, includes expanded
	spans    []span
	deferred []func() finding // for each #include that became an #error

	findings []finding
	job      *job // nil if the unit failed before compiling
}

// span says that the user's lines from first on come from consecutive lines of one file.
type span struct {
	first int
	from  place
}

func (s span) placeOf(line int) place { return place{s.from.file, s.from.line + line - s.first} }

func (u *unit) fail(f finding) { u.findings = append(u.findings, f) }
func (u *unit) failed() bool   { return len(u.findings) > 0 }

// prepare reads a source and expands its includes.
func prepare(source Source, lib *library) *unit {
	u := &unit{input: input{
		stage:    source.Stage,
		minor:    min(max(source.Minor, 1), newestMinor),
		language: source.language(),
		options:  spirv.Options{Entry: source.Entry},
	}, channels: source.Channels}
	switch {
	case source.Path != "":
		u.root = lib.read(source.Files, source.Path)
		u.files = []string{source.Path}
	case len(source.Text) > limit.ShaderBytes:
		u.fail(errorAt(place{}, diag.Limit, "make it shorter", "the shader is over the limit of %d MiB", limit.ShaderBytes>>20))
		return u
	default:
		u.root = scanFile("", files.Decode([]byte(source.Text)))
	}
	switch named, isNamed := stageByExtension(source.Path); {
	case u.root.err != nil:
		u.fail(unreadable(place{}, u.root))
	case len(source.Defines) > 0 && (u.root.binary || u.input.language == Assembly):
		u.fail(errorAt(place{}, diag.Conflict, "remove defines, or name the shader's source",
			"%s is SPIR-V, which has no macros to define", u.name()))
	case u.root.binary:
		u.input.text = u.root.raw
		u.input.language = binaryIR
	case isNamed && !named.Runs():
		u.fail(errorAt(place{}, diag.Shader, "do its work in a vertex, fragment or compute shader",
			"%s is a %s shader by its name, and vkrun does not run those", source.Path, named))
	case isNamed && named != source.Stage:
		u.fail(errorAt(place{}, diag.Shader, "name a "+source.Stage.String()+" shader here, or rename the file to end in "+source.Stage.Extension(),
			"%s is a %s shader by its name, but is used as a %s shader", source.Path, named, source.Stage))
	case strings.Contains(u.root.text, "\x00"):
		u.fail(errorAt(place{}, diag.Shader, "name a GLSL, HLSL or SPIR-V file", "%s is neither text nor SPIR-V", u.name()))
	case u.input.language == Assembly:
		u.input.text, u.written = u.root.raw, strings.Count(u.root.raw, "\n")+1
		u.spans = []span{{1, place{u.root, 1}}}
	case source.Entry != "" && (!isIdentifier(source.Entry) || len(source.Entry) > longestEntry):
		u.fail(errorAt(place{}, diag.BadValue, "write the function's name alone", "the entry point %.40q is not the name of a function",
			source.Entry))
	default:
		u.expand(source, lib)
	}
	return u
}

func (u *unit) expand(source Source, lib *library) {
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
	if u.input.language == HLSL {
		u.input.text = defines + e.out.String()
		u.input.options = spirv.Options{
			Entry:        cmp.Or(source.Entry, "main"),
			OwnBindings:  true,
			OwnLocations: !strings.Contains(u.input.text, "vk::location"),
		}
		return
	}
	u.wrapGLSL(source, defines+e.out.String(), e.version)
}

// definitions returns a line for each macro.
func (u *unit) definitions(defines []Define) string {
	var text strings.Builder
	for _, d := range defines {
		value, unclosed := clean(d.Value)
		switch {
		case !isIdentifier(d.Name):
			u.fail(errorAt(place{}, diag.BadValue, "use letters, digits and _", "%.40q is not a name for a macro", d.Name))
		case unclosed > 0 || strings.ContainsAny(d.Value, "\r\n\x00"):
			u.fail(errorAt(place{}, diag.BadValue, "write it on one line", "the value of the macro %s does not end on its line", d.Name))
		}
		text.WriteString("#define " + d.Name + " " + value)
	}
	return text.String()
}

// wrapGLSL gives GLSL its #version and its main, and translates it if it is not for Vulkan.
func (u *unit) wrapGLSL(source Source, body, version string) {
	text := translated{body: body}
	caller := ""
	u.input.options.Entry = ""
	if source.Entry != "" && source.Entry != "main" {
		u.entry = source.Entry
		caller = "void main() { " + source.Entry + "(); }\n"
		text.body = strings.NewReplacer("void main(", "void vkrun_main(", "void main (", "void vkrun_main (").Replace(body)
	}
	if source.Stage == spirv.Fragment {
		u.input.dialect = dialectOf(text.body+caller, version)
	}
	if u.input.dialect != Vulkan {
		text = translate(text.body, version, u.input.dialect, source)
		u.initial = text.initial
		u.input.options = spirv.Options{OwnBindings: u.input.dialect == OpenGL, OwnLocations: text.ownLocations}
	}
	if version == "" || (u.input.dialect != Vulkan && firstWord(version) != "460") {
		version = "450"
	}
	u.preamble += 1 + strings.Count(text.before, "\n")
	u.input.text = "#version " + version + " \n" + text.before + text.body + text.after + caller
}

func (u *unit) name() string {
	if u.root.path == "" {
		return "the shader"
	}
	return u.root.path
}

// locate maps a line of the input to the user's. What vkrun added maps to the shader's start or end.
func (u *unit) locate(line int) place {
	switch {
	case line == 1 && u.declared.file != nil && u.input.language == GLSL:
		return u.declared
	case line <= u.preamble || len(u.spans) == 0:
		return place{u.root, 0}
	}
	line = min(line-u.preamble, u.written)
	after := sort.Search(len(u.spans), func(i int) bool { return u.spans[i].first > line })
	return u.spans[after-1].placeOf(line)
}

// result gives the unit's outcome to one of the sources that share it.
func (u *unit) result(source Source) Result {
	result := Result{Dialect: u.input.dialect, Files: slices.Clone(u.files)}
	if u.job != nil {
		result.Module = u.job.module
	}
	if result.Module != nil && u.input.dialect != Vulkan {
		result.Loose = u.looseUniforms()
	}
	for _, f := range u.findings {
		result.Diagnostics = append(result.Diagnostics, f.diagnostic(source))
	}
	return result
}

func (u *unit) looseUniforms() map[string]LooseUniform {
	loose := map[string]LooseUniform{}
	for _, binding := range u.job.module.Bindings {
		if binding.Block != LooseBlock {
			continue
		}
		for _, member := range binding.Type.Members {
			loose[member.Name] = LooseUniform{slices.Contains(u.job.usedLoose, member.Name), u.initial[member.Name]}
		}
	}
	return loose
}

// stageByExtension returns the stage that a name such as a.vert or a.vert.glsl stands for.
func stageByExtension(path string) (spirv.Stage, bool) {
	name := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(path), ".glsl"), ".hlsl")
	return spirv.StageOfExtension(filepath.Ext(name))
}

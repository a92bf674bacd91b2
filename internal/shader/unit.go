package shader

import (
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/files"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/internal/spirv"
)

// unit is a source made ready for the compiler, with the way back from the compiler's lines to the user's.
type unit struct {
	root      *file
	files     []string
	input     input
	shadertoy bool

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
	u := &unit{input: input{stage: source.Stage}}
	switch {
	case source.Path != "":
		u.root, u.files = lib.read(source.Path), []string{source.Path}
	case len(source.Text) > limit.ShaderBytes:
		u.fail(errorAt(place{}, diag.Limit, "make it shorter", "the shader is over the limit of %d MiB", limit.ShaderBytes>>20))
		return u
	default:
		u.root = scanFile("", files.Decode([]byte(source.Text)))
	}
	switch named := stageByExtension(source.Path); {
	case u.root.err != nil:
		u.fail(unreadable(place{}, u.root))
	case u.root.binary:
		u.input.text, u.input.binary = u.root.raw, true
	case named != "" && named != source.Stage.String():
		u.fail(errorAt(place{}, diag.Shader, "name a "+source.Stage.String()+" shader here, or rename the file to end in "+extension(source.Stage),
			"%s is a %s shader by its name, but is used as a %s shader", source.Path, named, source.Stage))
	case strings.Contains(u.root.text, "\x00"):
		u.fail(errorAt(place{}, diag.Shader, "name a GLSL or .spv file", "%s is neither text nor SPIR-V", u.name()))
	default:
		u.expand(source, lib)
	}
	return u
}

func (u *unit) expand(source Source, lib *library) {
	e := expander{
		unit: u, library: lib, folder: source.Folder, found: map[[2]string]*file{}, onceName: map[string]string{},
		macros: macroFacts{sure: map[string]bool{}, definer: map[string]*file{}},
	}
	if e.paste(u.root); u.failed() {
		return
	}
	version, before, body, after := e.version, "", e.out.String(), ""
	if u.shadertoy = source.Stage == spirv.Fragment && isShadertoy(body); u.shadertoy {
		before, body, after = wrapShadertoy(body)
	}
	if version == "" || (u.shadertoy && firstWord(version) != "460") {
		version = "450"
	}
	u.preamble = 1 + strings.Count(before, "\n")
	u.input.text = "#version " + version + " \n" + before + body + after
	u.input.minor, u.input.zeroed = min(max(source.Minor, 1), newestMinor), u.shadertoy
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
	case line == 1 && u.declared.file != nil:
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
	result := Result{Shadertoy: u.shadertoy, Files: slices.Clone(u.files)}
	if u.job != nil {
		result.Module = u.job.module
	}
	for _, f := range u.findings {
		result.Diagnostics = append(result.Diagnostics, f.diagnostic(source))
	}
	return result
}

func extension(stage spirv.Stage) string {
	switch stage {
	case spirv.Vertex:
		return ".vert"
	case spirv.Fragment:
		return ".frag"
	}
	return ".comp"
}

// stageByExtension returns the stage that a name such as a.vert or a.vert.glsl stands for, or "".
func stageByExtension(path string) string {
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".glsl")) {
	case ".vert":
		return spirv.Vertex.String()
	case ".frag":
		return spirv.Fragment.String()
	case ".comp":
		return spirv.Compute.String()
	case ".geom":
		return "geometry"
	case ".tesc", ".tese":
		return "tessellation"
	case ".rgen", ".rint", ".rahit", ".rchit", ".rmiss", ".rcall":
		return "ray-tracing"
	}
	return ""
}

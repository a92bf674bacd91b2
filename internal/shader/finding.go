package shader

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/shader/dialect"
	"github.com/vkrun/vkrun/internal/shader/glsl"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
)

// place is a line of a file. Line 0 is the file as a whole, and no file is where the scene names the shader.
type place struct {
	file *file
	line int
}

// finding is a diagnostic that does not yet know which scene it is for.
type finding struct {
	Diagnostic diag.Diagnostic // without its Pos
	at         place
	token      string // what to point at in the line
}

func errorAt(at place, code diag.Code, hint, format string, args ...any) finding {
	d := diag.Diagnostic{Severity: diag.Error, Code: code, Message: fmt.Sprintf(format, args...), Hint: hint}
	return finding{Diagnostic: d, at: at}
}

func (f finding) asWarning() finding {
	f.Diagnostic.Severity = diag.Warning
	return f
}

// itself lets a finished finding stand where one is made on demand.
func (f finding) itself() finding { return f }

func unreadable(at place, f *file) finding {
	var list diag.List
	f.source.Explain(&list, diag.Pos{}, f.path, f.err)
	if at.file != nil && list[0].Code != diag.Limit {
		list[0].Code = diag.Shader // a failed #include is an error in the shader
	}
	return finding{Diagnostic: list[0], at: at}
}

func (f finding) diagnostic(source Source) diag.Diagnostic {
	d := f.Diagnostic
	column, length := f.at.columns(f.token)
	noun := "shader"
	if f.at.file != nil && f.at.file.shared != nil {
		noun = "include"
		source.At = f.at.file.shared.At
		source.Origin = f.at.file.shared.Origin
	}
	switch origin := source.Origin; {
	case f.at.file == nil:
		d.Pos = source.At
	case f.at.file.path != "":
		d.Pos = diag.Pos{File: f.at.file.path, Line: max(f.at.line, 1), Column: column}.Word(length)
	case f.at.line == 0:
		d.Pos = source.At
	case origin.Line == 0:
		d.Pos = source.At
		d.Message = fmt.Sprintf("line %d of the %s: %s", f.at.line, noun, d.Message)
	default:
		d.Pos = diag.Pos{File: origin.File, Line: origin.Line + f.at.line - 1, Column: origin.Column + column - 1}.Word(length)
	}
	return d
}

// columns returns where the token starts and how many characters it has, else the same of the line's code.
func (p place) columns(token string) (column, length int) {
	if p.file == nil || p.line == 0 {
		return 1, 0
	}
	code := glsl.LineOf(p.file.text, p.line)
	at := -1
	if token != "" && glsl.FirstWord(token) == token {
		at = glsl.IndexWord(code, token)
	} else if token != "" {
		at = strings.Index(code, token)
	}
	// A token may have been moved here from a continued line.
	written := utf8.RuneCountInString(glsl.LineOf(p.file.raw, p.line))
	if at < 0 || utf8.RuneCountInString(code[:at]) >= written {
		at = max(0, strings.IndexFunc(code, func(r rune) bool { return r != ' ' }))
		token = strings.TrimSpace(code)
	}
	before := utf8.RuneCountInString(code[:at])
	return 1 + before, min(utf8.RuneCountInString(token), written-before)
}

// explain turns the outcome of the unit's job into findings.
func (u *unit) explain() {
	for _, m := range withoutEchoes(u.build.job.Messages) {
		u.findings = append(u.findings, u.translate(m))
	}
	if i := slices.IndexFunc(u.findings, finding.isError); i >= 0 {
		if cause, known := u.realCause(u.findings[i]); known {
			u.findings = []finding{cause}
		}
	}
	u.explainValidity()
	if u.build.module != nil {
		u.findings = append(u.findings, u.doubts...)
		u.checkEntryPoint()
	}
	if failure := u.build.job.Failure; failure != nil {
		at := place{}
		if failure.Line > 0 {
			at = u.locate(failure.Line)
		}
		u.fail(errorAt(at, failure.Code, failure.Hint, "%s", failure.Message))
	}
	var missing *spirv.EntryError
	switch err := u.build.parseErr; {
	case errors.As(err, &missing):
		u.fail(errorAt(place{}, diag.SPIRV, diag.Suggest(missing.Name, "entry points", missing.Others), "cannot use %s: %v", u.name(), err))
	case errors.Is(err, files.ErrLimit):
		u.fail(errorAt(place{}, diag.Limit, "make the shader, or what it declares, smaller", "cannot use %s: %v", u.name(), err))
	case err != nil && u.input.request.Language == Assembly:
		u.fail(errorAt(place{}, diag.SPIRV, "correct the assembly", "cannot use %s: %v", u.name(), err))
	case err != nil && u.input.request.Language == binaryIR:
		hint := "compile it for Vulkan, as in: glslc shader" + u.input.request.Stage.Extension() + " -o shader.spv"
		u.fail(errorAt(place{}, diag.SPIRV, hint, "cannot use %s: %v", u.name(), err))
	case err != nil:
		u.fail(errorAt(place{}, diag.Shader, "check the shader's declarations, and any #pragma shader_stage",
			"cannot use what %s compiles to: %v", u.name(), err))
	}
}

func (f finding) isError() bool { return f.Diagnostic.Severity == diag.Error }

func (u *unit) explainValidity() {
	switch v := u.build.validity; {
	case v.Fault != "" && u.input.request.Language == HLSL:
		u.fail(errorAt(place{}, diag.Shader, toolchain.HLSLHint, "what %s compiles to is not valid for Vulkan: %s", u.name(), v.Fault))
	case v.Fault != "" && u.input.request.Language == GLSL:
		u.fail(errorAt(place{}, diag.Shader, "write that operation another way, or install a newer compiler",
			"what %s compiles to is not valid for Vulkan: %s", u.name(), v.Fault))
	case v.Fault != "":
		u.fail(errorAt(place{}, diag.SPIRV, "mend the module, or compile it again for Vulkan; spirv-val gave this verdict",
			"%s is not valid for Vulkan: %s", u.name(), v.Fault))
	case v.Unchecked != "":
		f := errorAt(place{}, diag.SPIRV, "install a newer spirv-val", "spirv-val could not check %s: %s", u.name(), v.Unchecked)
		u.findings = append(u.findings, f.asWarning())
	}
}

// checkEntryPoint warns if SPIR-V has several entry points that would do, and nothing but their order chooses.
func (u *unit) checkEntryPoint() {
	chosen := u.build.module.Entry
	if u.source.Entry != "" || chosen == "main" {
		return
	}
	if names := spirv.EntryPoints(u.build.job.Code, u.input.request.Stage); len(names) > 1 {
		hint := fmt.Sprintf("name one with entry: NAME; they are %.200s", strings.Join(names, ", "))
		f := errorAt(place{}, diag.SPIRV, hint, "%s has %d %s entry points and none is main, so the first is run, %.200s",
			u.name(), len(names), u.input.request.Stage, chosen)
		u.findings = append(u.findings, f.asWarning())
	}
}

// noEntryPoint offers the functions that the shader defines.
func (u *unit) noEntryPoint(name string) finding {
	functions := dialect.Functions(u.root.text)
	return errorAt(place{}, diag.Shader, "entry: NAME chooses the function; "+diag.Suggest(name, "functions", functions),
		"%s has no function %s to be its entry point", u.name(), name)
}

func (u *unit) translate(m toolchain.Message) finding {
	if _, number, ok := strings.Cut(m.Text, deferredMark); ok {
		if i, err := strconv.ParseUint(number, 10, 31); err == nil && int(i) < len(u.deferred) {
			return u.deferred[i]()
		}
	}
	token, text := splitToken(strings.ReplaceAll(m.Text, dialect.Prefix, ""))
	isInAddedMain := m.Line > u.preamble+u.written
	if text == toolchain.MissingEntry || isInAddedMain && u.entry != "" && token == u.entry {
		return u.noEntryPoint(cmp.Or(u.entry, u.input.options.Entry))
	}
	at := u.locate(m.Line)
	hint := hintFor(token, text, u.input)
	if u.input.dialect == Shadertoy && isInAddedMain && token == "mainImage" {
		at = u.mainImagePlace()
		hint = "write void mainImage(out vec4 fragColor, in vec2 fragCoord)"
	}
	if token != "" && !strings.Contains(m.Text, "'"+dialect.LoosePrefix) { // the user never wrote that block
		text = "'" + token + "': " + text
	}
	f := errorAt(at, diag.Shader, hint, "%s", text)
	f.token = token
	if m.Warning {
		return f.asWarning()
	}
	return f
}

// mainImagePlace returns the first of the user's lines that names mainImage.
func (u *unit) mainImagePlace() place {
	text := u.input.request.Text
	return u.locate(1 + strings.Count(text[:max(0, glsl.IndexWord(text, "mainImage"))], "\n"))
}

// splitToken takes apart the compiler's "'token' : text".
func splitToken(message string) (token, text string) {
	if rest, quoted := strings.CutPrefix(message, "'"); quoted {
		if token, text, ok := strings.Cut(rest, "' :"); ok {
			return token, strings.TrimSpace(text)
		}
	}
	return "", message
}

package shader

// Puts the cause of a failed compilation before its echoes, and names the causes that a compiler cannot know.

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/shader/glsl"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
)

// withoutEchoes drops the errors that follow from an earlier one. After an error glslang goes on with a
// made-up value, and then complains of the rest of the statement and of the function around it.
func withoutEchoes(messages []toolchain.Message) (kept []toolchain.Message) {
	reached := 0 // the line of the last error
	failed := false
	for _, m := range messages {
		namesUnknown := strings.Contains(m.Text, "undeclared identifier") || strings.Contains(m.Text, "unknown variable")
		isEcho := m.Line < reached || m.Line == reached && !namesUnknown
		if failed && isEcho && !m.Warning {
			continue
		}
		kept = append(kept, m)
		if m.Warning {
			continue
		}
		if strings.HasPrefix(m.Text, "'#error'") {
			break // the compiler stops there
		}
		reached = m.Line
		failed = true
	}
	return kept
}

// realCause returns the one finding to report in place of the compiler's, if vkrun knows better.
func (u *unit) realCause(first finding) (finding, bool) {
	whole := place{u.root, 0}
	extension := strings.ToLower(filepath.Ext(u.root.path))
	switch text := u.root.text; {
	case isISF(u.root.raw):
		return errorAt(whole, diag.Shader,
			"declare its INPUTS as uniforms, and write time, resolution and texture() for TIME, RENDERSIZE and IMG_NORM_PIXEL",
			"%s is in the Interactive Shader Format (ISF), which vkrun does not run", u.name()), true
	case extension == ".slang" && u.input.request.Language == GLSL:
		return errorAt(whole, diag.Shader, "compile it with slangc -target spirv, and name the .spv",
			"%s is Slang, which vkrun does not compile", u.name()), true
	case extension == ".wgsl", extension == ".metal":
		return errorAt(whole, diag.Shader, "translate it to SPIR-V, and name the .spv", "%s is not GLSL, HLSL or SPIR-V", u.name()), true
	case u.input.request.Language == GLSL && (strings.Contains(strings.ToUpper(text), ": SV_") || strings.Contains(text, "[numthreads")):
		key := "file: " + filepath.Base(u.root.path)
		if u.root.path == "" {
			key = "source: TEXT"
		}
		return errorAt(whole, diag.Shader, "write {"+key+", language: hlsl}", "%s looks like HLSL, but is compiled as GLSL", u.name()), true
	}
	return strangeCharacter(first.at)
}

// isISF knows the format by the JSON in its first comment.
func isISF(raw string) bool {
	_, comment, _ := strings.Cut(raw, "/*")
	comment, _, _ = strings.Cut(comment, "*/")
	return strings.HasPrefix(strings.TrimSpace(comment), "{") &&
		slices.ContainsFunc([]string{`"ISFVSN"`, `"INPUTS"`, `"CATEGORIES"`, `"PASSES"`, `"CREDIT"`, `"DESCRIPTION"`},
			func(key string) bool { return strings.Contains(comment, key) })
}

// strangeCharacter names a character that pasting from a page or a book has brought into a line.
func strangeCharacter(at place) (finding, bool) {
	if at.file == nil || at.line == 0 {
		return finding{}, false
	}
	code, _, _ := strings.Cut(glsl.LineOf(at.file.text, at.line), `"`)
	for _, r := range code {
		if r <= unicode.MaxASCII {
			continue
		}
		what := "a character"
		hint := "replace it with the ASCII character that it stands for"
		switch {
		case r == '\u202f', r == '\u2007':
			what = "a no-break space"
			hint = "replace it with an ordinary one"
		case unicode.IsSpace(r):
			what = "a special space"
			hint = "replace it with an ordinary one"
		case unicode.Is(unicode.Cf, r):
			what = "an invisible character"
			hint = "delete it"
		}
		f := errorAt(at, diag.Shader, hint, "this is %s, %#U, which a shader may have only in comments", what, r)
		f.token = string(r)
		return f, true
	}
	return finding{}, false
}

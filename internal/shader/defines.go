package shader

// The macros that a pass defines for its shaders.

import (
	"slices"
	"strings"
	"unicode"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/shader/glsl"
)

// definitions returns a line for each macro.
func (u *unit) definitions(defines []Define) string {
	var text strings.Builder
	for _, d := range defines {
		value, unclosed := glsl.Clean(d.Value)
		switch {
		case !glsl.IsIdentifier(d.Name):
			u.fail(errorAt(place{}, diag.BadValue, "use letters, digits and _", "%.40q is not a name for a macro", d.Name))
		case unclosed > 0 || strings.ContainsAny(d.Value, "\r\n\x00"):
			u.fail(errorAt(place{}, diag.BadValue, "write it on one line", "the value of the macro %s does not end on its line", d.Name))
		}
		text.WriteString("#define " + d.Name + " " + value)
	}
	return text.String()
}

// mentions is how a text uses a word.
type mentions struct {
	firstTest int  // the line of the first condition that has it
	asDefined bool // by #ifdef, #ifndef or defined
	asValue   bool
}

// mentionsIn returns those of each word of a text, and the words that its conditions test, in order.
func mentionsIn(text string) (all map[string]mentions, tested []string) {
	all = map[string]mentions{}
	for l := range glsl.Lines(text) {
		isCondition := l.Opens() || l.Directive == "elif"
		before := ""
		for _, word := range glsl.Words(l.Text) {
			m := all[word]
			isAskedFor := isCondition && slices.Contains([]string{"ifdef", "ifndef", "defined"}, before)
			m.asDefined = m.asDefined || isAskedFor
			m.asValue = m.asValue || !isAskedFor
			isMacro := before != "" && word != "defined" && glsl.IsIdentifier(word)
			if isCondition && isMacro && m.firstTest == 0 {
				m.firstTest = l.Number
				tested = append(tested, word)
			}
			all[word] = m
			before = word
		}
	}
	return all, tested
}

// checkDefines warns of a macro that does not do what it seems to. One that the text never names may be for another stage,
// so that takes a likely misspelling as well.
func (u *unit) checkDefines(text string) {
	if len(u.source.Defines) == 0 {
		return
	}
	all, tested := mentionsIn(text)
	isGiven := func(name string) bool {
		return slices.ContainsFunc(u.source.Defines, func(d Define) bool { return d.Name == name })
	}
	notGiven := slices.DeleteFunc(tested, isGiven)
	for _, d := range u.source.Defines {
		m, isNamed := all[d.Name]
		if d.Value == "0" && m.asDefined && !m.asValue {
			u.doubtMacro(d.Name, m.firstTest, "write #if "+d.Name+", which tests its value",
				"the pass sets %s to false or 0, but this asks only whether it is defined, which it is", d.Name)
		}
		if isNamed {
			continue
		}
		if near := diag.Nearest(d.Name, notGiven); near != "" && isSlipFor(d.Name, near) {
			u.doubtMacro(near, all[near].firstTest, "spell both alike",
				"the pass defines %s, which the shader never names, and not %s, which it tests here", d.Name, near)
		}
	}
}

// isSlipFor is stricter than a suggestion, since macros come in families such as HAS_UV and HAS_AO, or LIGHT0 and LIGHT1.
func isSlipFor(given, tested string) bool {
	plain := func(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }
	longer := plain(given)
	shorter := plain(tested)
	if len(longer) < len(shorter) {
		longer, shorter = shorter, longer
	}
	const shortestWord = 4
	for i := 0; i < len(longer) && len(shorter) >= shortestWord; i++ {
		lacksLetter := unicode.IsLetter(rune(longer[i])) && longer[:i]+longer[i+1:] == shorter
		swapsLetters := i > 0 && longer[:i-1]+longer[i:i+1]+longer[i-1:i]+longer[i+1:] == shorter
		if lacksLetter || swapsLetters {
			return true
		}
	}
	return longer == shorter
}

func (u *unit) doubtMacro(name string, line int, hint, format string, args ...any) {
	f := errorAt(u.placeOfWritten(line), diag.Shader, hint, format, args...)
	f.token = name
	u.doubts = append(u.doubts, f.asWarning())
}

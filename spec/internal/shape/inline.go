package shape

// A shader written in the scene needs a | after its key. Without one, YAML joins its lines or gives up on them.

import (
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

func holdsCode(key string) bool { return tree.IsShaderKey(key) || key == "source" }

func looksLikeCode(line string) bool {
	code, _, isComment := strings.Cut(strings.TrimSpace(line), "//")
	code = strings.TrimSpace(code)
	if key, _, isEntry := strings.Cut(code, ": "); isEntry && !strings.Contains(key, " ") {
		return false
	}
	onlyComment := isComment && code == "" || strings.HasPrefix(code, "/*")
	opensFunction := strings.Contains(code, "void main") || strings.Contains(code, ")") && strings.HasSuffix(code, "{")
	return onlyComment || opensFunction || strings.HasSuffix(code, ";")
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// codeWithoutBar returns the place of the key on that line, if code follows it with no | between.
func (r *reader) codeWithoutBar(number int) (at diag.Pos, key string, found bool) {
	line := r.line(number)
	start := len(line) - len(strings.TrimLeft(line, " -"))
	key, rest, _ := strings.Cut(line[start:], ":")
	rest = strings.TrimSpace(rest)
	if !holdsCode(key) || rest != "" && rest[0] != '#' {
		return diag.Pos{}, "", false
	}
	for next := number + 1; next <= len(r.lines); next++ {
		if code := strings.TrimSpace(r.line(next)); code != "" && code[0] != '#' {
			return r.place(number, start), key, indentOf(r.line(next)) > start && looksLikeCode(code)
		}
	}
	return diag.Pos{}, "", false
}

func (r *reader) reportMissingBar(at diag.Pos, key string) {
	r.found.Errorf(at, diag.Syntax, "this shader needs a | after its key, or YAML does not keep its lines").
		Hintf("write %s: | and put the code on the lines below, indented", key)
}

// explainMissingBar looks for the key of a shader that holds the line which the parser gave up on.
func (r *reader) explainMissingBar(failed int) bool {
	const searchedLines = 2000
	for number := min(failed+1, len(r.lines)); number >= max(failed-searchedLines, 1); number-- {
		if at, key, found := r.codeWithoutBar(number); found {
			r.reportMissingBar(at, key)
			return true
		}
	}
	return false
}

// checkCode refuses a shader that YAML has made one line of, or in which it has joined code to a comment or a directive.
func (r *reader) checkCode(n *node) {
	if n.Key == nil || !holdsCode(n.Key.Text) || n.Bad || n.Origin().Line > 0 {
		return
	}
	_, _, lacksBar := r.codeWithoutBar(n.Key.Pos.Line)
	becameMap := n.Kind == tree.Map && lacksBar
	holdsMain := strings.Contains(n.Text, "main") && strings.ContainsAny(n.Text, ";{")
	becameOneLine := tree.IsShaderKey(n.Key.Text) && holdsMain && !strings.Contains(n.Text, "\n")
	isFolded := n.Kind == tree.String && !n.Quoted
	if isMangled := becameMap || becameOneLine || isFolded && r.swallowsCode(n); !isMangled {
		return
	}
	n.Bad = true
	if _, style, _ := strings.Cut(r.line(n.Key.Pos.Line), ":"); strings.HasPrefix(strings.TrimSpace(style), ">") {
		r.found.Errorf(n.Pos, diag.Syntax, "after >, YAML joins the lines of this shader").
			Hintf("write | in its place, which keeps them")
	} else {
		r.reportMissingBar(n.Key.Pos, n.Key.Text)
	}
}

// swallowsCode reports whether a line that ends in a comment or is a directive has had the next line of code joined to it.
func (r *reader) swallowsCode(n *node) bool {
	rest := n.Text
	for number := n.Key.Pos.Line + 1; number < len(r.lines); number++ {
		line := strings.TrimSpace(r.line(number))
		next := strings.TrimSpace(r.line(number + 1))
		after, isPart := strings.CutPrefix(strings.TrimSpace(rest), line)
		if !isPart && !strings.HasPrefix(line, "#") {
			return false
		}
		endsLine := strings.Contains(line, "//") || strings.HasPrefix(line, "#")
		rest = after
		nextIsCode := next != "" && !strings.HasPrefix(next, "//")
		if isPart && endsLine && nextIsCode && strings.HasPrefix(rest, " "+next) {
			return true
		}
	}
	return false
}

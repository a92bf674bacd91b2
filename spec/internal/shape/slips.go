package shape

// The slips that people make in YAML itself, each with a message that names the cause.

import (
	"encoding/json"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
)

// forYAMLParser rewrites what is valid JSON or YAML 1.2 but refused by the parser. It moves no value.
func forYAMLParser(text string) string {
	if strings.HasPrefix(strings.TrimSpace(text), "{") && json.Valid([]byte(text)) {
		return jsonAsYAML(text)
	}
	if before, after, found := strings.Cut(text, "%YAML 1.2"); found && (before == "" || strings.HasSuffix(before, "\n")) {
		return before + "%YAML 1.1" + after
	}
	return text
}

// oldBreaks end a line for the parser, as in YAML 1.1, but not in YAML 1.2 or an editor. It gets characters for private use instead.
const (
	oldBreaks  = "\u0085\u2028\u2029"
	privateUse = 0x100000
)

func hasOldBreaks(text string) bool {
	return strings.Contains(text, "\u0085") || strings.Contains(text, "\u2028") || strings.Contains(text, "\u2029")
}

func hideBreak(c rune) rune {
	if strings.ContainsRune(oldBreaks, c) {
		return c + privateUse
	}
	return c
}

func showBreak(c rune) rune {
	if c > privateUse && strings.ContainsRune(oldBreaks, c-privateUse) {
		return c - privateUse
	}
	return c
}

func jsonAsYAML(text string) string {
	text = strings.ReplaceAll(text, "\t", " ")
	if !strings.Contains(text, `\/`) && !strings.Contains(strings.ToLower(text), `\ud`) {
		return text
	}
	escapes := regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|\\.`)
	unescape := func(escape string) string {
		var plain string
		if (escape == `\/` || len(escape) > 2) && json.Unmarshal([]byte(`"`+escape+`"`), &plain) == nil {
			return plain
		}
		return escape
	}
	return regexp.MustCompile(`"(?:[^"\\]|\\.)*"`).ReplaceAllStringFunc(text, func(literal string) string {
		shorter := escapes.ReplaceAllStringFunc(literal, unescape)
		return shorter + strings.Repeat(" ", utf8.RuneCountInString(literal)-utf8.RuneCountInString(shorter))
	})
}

func (r *reader) explainSyntax(err error, text string) {
	at := diag.Start(r.file)
	cause := strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, found := strings.CutPrefix(cause, "line "); found {
		number, after, _ := strings.Cut(rest, ": ")
		at.Line, _ = strconv.Atoi(number)
		cause = after
	}
	if strings.Contains(cause, "exceeded max depth") {
		r.exceed(at, "values are nested deeper than the limit of %d", limit.SceneDepth)
		return
	}
	if r.explainKnownSlip(at.Line, cause) {
		return
	}
	// The parser counts some lines from 0, and so names the one before the list or map that it gave up on.
	if strings.HasPrefix(cause, "did not find expected") && !strings.Contains(cause, "number") && strings.Contains(err.Error(), "line ") {
		at.Line++
	}
	if name, found := strings.CutPrefix(cause, "unknown anchor '"); found {
		at, _ = r.find(1, "*"+strings.TrimSuffix(name, "' referenced"))
	}
	if strings.HasSuffix(cause, "expected key") || strings.HasSuffix(cause, "'-' indicator") {
		at.Line = firstFailingLine(text, err)
	}
	at.Line = max(1, min(at.Line, len(r.lines)))
	line := r.line(at.Line)
	at.Column = max(at.Column, len(line)-len(strings.TrimLeft(line, " "))+1)
	at = at.Until(at.Line, utf8.RuneCountInString(strings.TrimRight(line, " "))+1)
	found := r.found.Errorf(at, diag.Syntax, "this is not valid YAML: %s", cause)
	found.Hint = syntaxHint(cause)
	if regexp.MustCompile(`[a-z]:[\[{]`).MatchString(line) {
		found.Hintf("put a space after each colon")
	}
}

// explainKnownSlip reports the likeliest slip that is near the line which the parser names, and says whether there is one.
func (r *reader) explainKnownSlip(line int, cause string) bool {
	for _, explain := range []func(line int) bool{
		r.explainPasting,
		r.explainTab,
		r.explainHexInFlow,
		r.explainInterpolationInFlow,
		r.explainNegation,
		func(int) bool { return r.explainCharacter(cause) },
		r.explainMissingBar,
	} {
		if explain(line) {
			return true
		}
	}
	return false
}

// firstFailingLine finds the line at fault, where the parser names only the start of the block around it.
func firstFailingLine(text string, failure error) int {
	const searchedBytes = 256 << 10
	lines := strings.SplitAfter(text[:min(len(text), searchedBytes)], "\n")
	return 1 + sort.Search(len(lines), func(last int) bool {
		err := yaml.Unmarshal([]byte(strings.Join(lines[:last+1], "")), new(yaml.Node))
		return err != nil && err.Error() == failure.Error()
	})
}

func syntaxHint(cause string) string {
	switch {
	case strings.Contains(cause, "escape"), strings.Contains(cause, "hexdecimal"):
		return "inside double quotes a backslash starts an escape: write the path with / or in single quotes"
	case strings.Contains(cause, "unknown anchor"):
		return "an anchor (&name) must come before its alias (*name)"
	case strings.Contains(cause, "']'"), strings.Contains(cause, "'}'"), strings.Contains(cause, "node content"):
		return "close each [ and { that opens here, and quote a value that holds a comma, bracket, ? or #"
	case strings.Contains(cause, "mapping values"):
		return "check the indentation, and quote a value that holds \": \""
	case strings.Contains(cause, "end of stream"):
		return "close the quote that opens here"
	}
	return "check the indentation and the quotes: keys of one map, and items of one list, start in the same column"
}

// find returns the first place of text from that line on.
func (r *reader) find(from int, text string) (diag.Pos, bool) {
	for number := from; number <= len(r.lines); number++ {
		if i := strings.Index(r.line(number), text); i >= 0 {
			return r.place(number, i), true
		}
	}
	return diag.Start(r.file), false
}

// place returns the range of the word that starts at that byte of a line.
func (r *reader) place(line, offset int) diag.Pos {
	at := diag.Pos{File: r.file, Line: line, Column: utf8.RuneCountInString(r.line(line)[:offset]) + 1}
	rest := r.line(line)[offset:]
	if end := strings.IndexAny(rest, " \t,:]}"); end >= 0 {
		rest = rest[:end]
	}
	return at.Word(max(utf8.RuneCountInString(rest), 1))
}

// explainPasting looks near that line for what copying from a web page or a chat leaves behind.
func (r *reader) explainPasting(near int) bool {
	for number := max(near-1, 1); number <= near+1; number++ {
		code, _, _ := strings.Cut(r.line(number), "#")
		if strings.HasPrefix(code, "```") {
			r.found.Errorf(r.place(number, 0), diag.Syntax, "this line is a Markdown fence, not YAML").
				Hintf("remove the lines that start with ```")
			return true
		}
		comment := strings.TrimSpace(code)
		isComment := strings.HasPrefix(comment, "//") || strings.HasPrefix(comment, "/*")
		if isJSON := strings.HasPrefix(r.line(1), "{"); isJSON && isComment {
			r.found.Errorf(r.place(number, strings.Index(code, comment)), diag.Syntax, "JSON has no comments").
				Hintf("remove it; a key that begins with x- can hold a note")
			return true
		}
		if i := strings.IndexFunc(code, diag.IsInvisible); i >= 0 {
			r.found.Errorf(r.place(number, i), diag.Syntax, "this is %s, which YAML does not take for a space", diag.Invisible(code)).
				Hintf("replace it with an ordinary one")
			return true
		}
	}
	return false
}

// explainTab looks near the line that the parser names, which can be that of the value before the tab.
func (r *reader) explainTab(near int) bool {
	for number, seen := near, 0; number <= len(r.lines) && seen < 2; number++ {
		line := r.line(number)
		indent := line[:len(line)-len(strings.TrimLeft(line, " \t-"))]
		if i := strings.IndexByte(indent, '\t'); i >= 0 {
			r.found.Errorf(r.place(number, i), diag.Syntax, "this line is indented with a tab, which YAML does not allow").
				Hintf("replace the tabs with spaces")
			return true
		}
		if line != indent {
			seen++
		}
	}
	return false
}

func (r *reader) explainHexInFlow(from int) bool {
	pattern := regexp.MustCompile(`[\[{](?:[^#]|["']#)*?[:,\[{]\s*(#[0-9a-fA-F]{6,8})\b`)
	for number := max(from-1, 1); number <= min(from+1, len(r.lines)); number++ {
		if match := pattern.FindStringSubmatchIndex(r.line(number)); match != nil {
			r.reportUnquotedHex(r.place(number, match[2]), r.line(number)[match[2]:match[3]])
			return true
		}
	}
	return false
}

// explainInterpolationInFlow is for {image: level${i}}, where the inner brace starts a map.
func (r *reader) explainInterpolationInFlow(near int) bool {
	pattern := regexp.MustCompile(`[\[{](?:.*[:,\[])?\s*([^\s"':,\[{][^"':,\[{]*\$\{[^}]*\}[^\s,\]}]*|\$\{[^}]*\}[^\s,\]}]*)`)
	for number := max(near-1, 1); number <= min(near+1, len(r.lines)); number++ {
		if match := pattern.FindStringSubmatchIndex(r.line(number)); match != nil {
			r.reportUnquoted(r.place(number, match[2]), r.line(number)[match[2]:match[3]],
				"inside { } or [ ], YAML takes the brace of ${ for the start of a map")
			return true
		}
	}
	return false
}

// explainNegation is for "if: !debug", in which YAML takes the ! for the start of a tag and drops it.
func (r *reader) explainNegation(number int) bool {
	match := regexp.MustCompile(`\b(?:if|once): +(![^!][^,}#]*)`).FindStringSubmatchIndex(r.line(number))
	if match != nil {
		condition := strings.TrimSpace(r.line(number)[match[2]:match[3]])
		found := r.reportUnquoted(r.place(number, match[2]), condition, "without quotes, YAML takes this ! for a tag")
		found.Hint += ", or write not in its place"
	}
	return match != nil
}

// warnOfTag is for a value such as "! paused" or "!include a.glsl", whose first word YAML takes for a tag and drops.
func (r *reader) warnOfTag(y *yaml.Node) {
	start, tag := r.ranges.tag(y)
	if tag == "" || strings.HasPrefix(tag, "!!") || len(r.found) >= limit.ErrorsPerScene/2 {
		return
	}
	at := diag.Pos{File: r.file, Line: start.line, Column: start.column}.Word(len(tag))
	r.found.Warnf(at, diag.Syntax, "YAML takes %s for a tag, which vkrun ignores", tag).
		Hintf("if it is part of an expression, quote the whole of that; else remove it")
}

// explainUnquotedHex is for a value that is empty because its # began a comment.
func (r *reader) explainUnquotedHex(n *node) bool {
	number := n.Pos.Line
	if n.Key != nil {
		number = n.Key.Pos.Line
	}
	line := r.line(number)
	if len(line) > 1024 { // no one line of a block is so long, and a long line may hold many empty values
		return false
	}
	before, after, _ := strings.Cut(line, " #")
	digits := len(after) - len(strings.TrimLeft(after, "0123456789abcdefABCDEF"))
	before = strings.TrimSpace(before)
	if digits < 3 || !strings.HasSuffix(before, ":") && before != "-" {
		return false
	}
	if rest := after[digits:]; rest != "" && rest[0] != ' ' {
		return false
	}
	r.reportUnquotedHex(r.place(number, len(line)-len(after)-1), "#"+after[:digits])
	return true
}

func (r *reader) reportUnquotedHex(at diag.Pos, color string) {
	r.reportUnquoted(at, color, "without quotes, %s is a comment to YAML", color)
}

// reportUnquoted is for text that starts at that place, and that YAML would read as it was meant if it were in quotes.
func (r *reader) reportUnquoted(at diag.Pos, text, format string, args ...any) *diag.Diagnostic {
	at = at.Word(utf8.RuneCountInString(text))
	found := r.found.Errorf(at, diag.Syntax, format, args...)
	found.Hintf("quote it: %q", text)
	return found.Offer("Put it in quotes", diag.Edit{Pos: at, Text: strconv.Quote(text)})
}

func (r *reader) explainCharacter(cause string) bool {
	if !strings.Contains(cause, "control characters") {
		return false
	}
	for i, line := range r.lines {
		offset := strings.IndexFunc(line, func(c rune) bool { return c < ' ' && c != '\t' || c >= 0x7f && c < 0xa0 })
		if offset >= 0 {
			c, _ := utf8.DecodeRuneInString(line[offset:])
			r.found.Errorf(r.place(i+1, offset), diag.Syntax, "the control character %U cannot be in a scene", c).
				Hintf("remove it, and save the file as UTF-8 text")
			return true
		}
	}
	return false
}

// checkCodePage warns of text that was read as Windows-1252, but has a run of accented letters that no language of that code page has.
func (r *reader) checkCodePage(root *node) {
	garbled := regexp.MustCompile(`[^\x00-\x7f]{4}|([^\x00-\x7f]{2}.?){3}`)
	warned := false
	root.Walk(func(n *node) {
		for _, text := range []*node{n.Key, n} {
			if !warned && text != nil && !strings.Contains(text.Text, "\n") && garbled.MatchString(text.Text) {
				r.found.Warnf(text.Pos, diag.Syntax, "the file is not UTF-8, and as Windows-1252 this reads %s", text.Describe()).
					Hintf("save the file as UTF-8")
				warned = true
			}
		}
	})
}

// skipCutExpression reports an expression at index i that a flow list or map cut at its commas.
// It returns the index of the expression's last piece.
func (r *reader) skipCutExpression(parent *yaml.Node, i int, value *node) int {
	unclosed := func(y *yaml.Node) int { return strings.Count(y.Value, "(") - strings.Count(y.Value, ")") }
	if parent.Style&yaml.FlowStyle == 0 || parent.Content[i].Style != 0 || unclosed(parent.Content[i]) <= 0 {
		return i
	}
	const mostPieces = 128
	open := 0
	var pieces []string
	for last := i; last < min(i+mostPieces, len(parent.Content)); last++ {
		if piece := parent.Content[last].Value; piece != "" {
			pieces = append(pieces, piece)
		}
		open += unclosed(parent.Content[last])
		if open > 0 {
			continue
		}
		whole := value.Pos.Until(r.at(parent.Content[last]).End())
		quoted := strconv.Quote(strings.Join(pieces, ", "))
		r.found.Errorf(whole, diag.Syntax, "inside { } or [ ], YAML cuts this expression at its commas").
			Offer("Put it in quotes", diag.Edit{Pos: whole, Text: quoted}).
			Hintf("quote it: %s", quoted)
		value.Bad = true
		if parent.Kind == yaml.MappingNode {
			return last | 1
		}
		return last
	}
	return i
}

// skipDecimalComma reports {key: 0,5}, which YAML reads as key: 0 and a key named 5.
func (r *reader) skipDecimalComma(parent *yaml.Node, i int, value *node) int {
	if i+2 >= len(parent.Content) || parent.Content[i+2].Tag != "!!null" {
		return i
	}
	fraction := &node{Pos: r.at(parent.Content[i+1]), Text: parent.Content[i+1].Value}
	if !joinedByComma(value, fraction) {
		return i
	}
	r.reportDecimalComma(value, value.Text+","+fraction.Text)
	return i + 2
}

func (r *reader) reportDecimalComma(n *node, written string) {
	at := n.Pos
	if !n.Quoted { // the parser may have ended the value at the comma
		at = at.Word(len(written))
	}
	r.found.Errorf(at, diag.BadValue, "%s has a decimal comma", written).
		Hintf("write it with a point: %s", strings.Replace(written, ",", ".", 1))
	n.Bad = true
}

func joinedByComma(whole, fraction *node) bool {
	return followsComma(whole, fraction) && hasDecimalComma(whole.Text+","+fraction.Text)
}

// followsComma reports whether only a comma stands between two items.
func followsComma(first, second *node) bool {
	return first.Pos.Line == second.Pos.Line && first.Pos.Column+len(first.Text)+1 == second.Pos.Column
}

func hasDecimalComma(text string) bool {
	digits := func(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(text, "-"), ",")
	return digits(whole) && digits(fraction)
}

// explainDecimalCommas reports [0,5, 0,25, 1] if that is a list of at least fewest numbers with decimal commas.
func (r *reader) explainDecimalCommas(list *node, fewest int) {
	first := -1
	pairs := 0
	for i := 0; i+1 < len(list.Items); i++ {
		if strings.Contains(list.Items[i].Text, ".") && followsComma(list.Items[i], list.Items[i+1]) {
			return // a list written with points, and without spaces
		}
		if !joinedByComma(list.Items[i], list.Items[i+1]) {
			continue
		}
		if i+2 < len(list.Items) && joinedByComma(list.Items[i+1], list.Items[i+2]) {
			return // a list written without spaces
		}
		pairs++
		if first < 0 {
			first = i
		}
	}
	if pairs == 0 || len(list.Items)-pairs < fewest {
		return
	}
	r.reportDecimalComma(list.Items[first], list.Items[first].Text+","+list.Items[first+1].Text)
	list.Bad = true
}

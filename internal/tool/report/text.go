// Package report prints findings, plans and test results, for people and for tools.
package report

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
)

// excerptWidth is the most characters of a source line that are shown.
const excerptWidth = 160

// Style is a terminal's way of setting text apart.
type Style string

// The styles.
const (
	Bold   Style = "1"
	Red    Style = "1;31"
	Green  Style = "1;32"
	Yellow Style = "1;33"
	Cyan   Style = "36"
)

// Printer writes for a person.
type Printer struct {
	Writer io.Writer
	Color  bool
}

// Paint styles text if the printer has colour.
func (p Printer) Paint(style Style, text string) string {
	if !p.Color {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}

// Plain keeps a user's text on one line, and from steering the terminal.
func Plain(text string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case c == '\t' || c == '\n':
			return ' '
		case unicode.IsControl(c):
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

// Findings prints each finding with its source line, a caret and its hint.
func (p Printer) Findings(found diag.List) {
	var text strings.Builder
	var source sourceFile
	for _, d := range found {
		style := Red
		if d.Severity != diag.Error {
			style = Yellow
		}
		place := p.Paint(Bold, Plain(d.Pos.String())+":")
		kind := p.Paint(style, fmt.Sprintf("%s[%s]:", d.Severity, d.Code))
		fmt.Fprintf(&text, "%s %s %s\n", place, kind, Plain(d.Message))
		if line, before := source.excerpt(d.Pos); strings.TrimSpace(line) != "" {
			fmt.Fprintf(&text, "%5d | %s\n      | %s%s\n", d.Line, line, strings.Repeat(" ", before), p.Paint(style, "^"))
		}
		for line := range strings.Lines(d.Detail) {
			fmt.Fprintf(&text, "      %s\n", strings.TrimRight(Plain(line), " "))
		}
		if d.Hint != "" {
			fmt.Fprintf(&text, "      %s %s\n", p.Paint(Cyan, "hint:"), Plain(d.Hint))
		}
	}
	_, _ = io.WriteString(p.Writer, text.String())
}

// sourceFile holds the lines of the file that was asked for last.
type sourceFile struct {
	path  string
	lines []string
}

// excerpt returns the line at a place, and how many terminal cells come before the place.
func (s *sourceFile) excerpt(at diag.Pos) (line string, before int) {
	if s.path != at.File {
		text, _ := files.ReadText(at.File, limit.ProfileBytes)
		if strings.ContainsRune(text[:min(len(text), 512)], 0) {
			text = "" // binary
		}
		s.path = at.File
		s.lines = strings.Split(text, "\n")
	}
	if at.Line < 1 || at.Line > len(s.lines) {
		return "", 0
	}
	start := max(at.Column-excerptWidth*3/4, 0)
	column := 0
	var shown strings.Builder
	if start > 0 {
		before, _ = shown.WriteString("...")
	}
	for _, c := range s.lines[at.Line-1] {
		column++
		if column <= start {
			continue
		}
		if column > start+excerptWidth {
			shown.WriteString("...")
			break
		}
		shown.WriteRune(c)
		if column < at.Column {
			before += cells(c)
		}
	}
	return Plain(shown.String()), before
}

func cells(c rune) int {
	switch kind := width.LookupRune(c).Kind(); {
	case unicode.Is(unicode.Mn, c):
		return 0
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}

package glsl

import (
	"iter"
	"strings"
)

// Line is a line of cleaned text.
type Line struct {
	Number    int
	Text      string // with its line break
	Directive string // such as "include"; empty for code
	Argument  string
}

// Lines gives each line of a cleaned text.
func Lines(text string) iter.Seq[Line] {
	return func(yield func(Line) bool) {
		number := 0
		for text := range strings.Lines(text) {
			number++
			l := Line{Number: number, Text: text}
			if rest, ok := strings.CutPrefix(strings.TrimLeft(text, " "), "#"); ok {
				rest = strings.TrimLeft(rest, " ")
				l.Directive = FirstWord(rest)
				l.Argument = strings.TrimSpace(rest[len(l.Directive):])
			}
			if !yield(l) {
				return
			}
		}
	}
}

// IsOnce reports whether it is #pragma once.
func (l Line) IsOnce() bool { return l.Directive == "pragma" && l.Argument == "once" }

// Opens reports whether it starts a conditional.
func (l Line) Opens() bool {
	return l.Directive == "if" || l.Directive == "ifdef" || l.Directive == "ifndef"
}

// Divides reports whether it starts another branch of a conditional.
func (l Line) Divides() bool { return l.Directive == "else" || l.Directive == "elif" }

// LineOf returns the line of that number without its line break, or "".
func LineOf(text string, number int) string {
	for line := range strings.Lines(text) {
		number--
		if number == 0 {
			return strings.TrimSuffix(line, "\n")
		}
	}
	return ""
}

// Package edits reads and changes text by the ranges of findings, as an editor would.
package edits

import (
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// Text returns what a range holds. It panics if the range is not within the text.
func Text(text string, at diag.Pos) string {
	start, end := offsets(text, at)
	return text[start:end]
}

// Apply returns the text after an edit.
func Apply(text string, edit diag.Edit) string {
	start, end := offsets(text, edit.Pos)
	return text[:start] + edit.Text + text[end:]
}

func offsets(text string, at diag.Pos) (start, end int) {
	lines := strings.SplitAfter(text, "\n")
	offset := func(line, column int) int {
		characters := []rune(lines[line-1])
		return len(strings.Join(lines[:line-1], "")) + len(string(characters[:column-1:len(characters)]))
	}
	return offset(at.Line, at.Column), offset(at.End())
}

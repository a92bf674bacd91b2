package diag

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Fix is one way to mend a finding, which a tool can apply without understanding it.
type Fix struct {
	Title string // as in `Change to "glow"`
	Edits []Edit
}

// Edit puts Text in place of a range. At a point, it inserts. Its lines end with \n, whatever the file's do.
type Edit struct {
	Pos  Pos
	Text string
}

// Offer adds a fix of one edit.
func (d *Diagnostic) Offer(title string, edit Edit) *Diagnostic {
	edit.Pos = edit.Pos.written()
	d.Fixes = append(slices.Clip(d.Fixes), Fix{title, []Edit{edit}})
	return d
}

// Suggest sets the hint for a misspelt name, as the function Suggest words it, and offers the nearest valid name as a fix.
func (d *Diagnostic) Suggest(got, noun string, valid []string) {
	d.Hint = Suggest(got, noun, valid)
	d.Fixes = nil
	if near := Nearest(got, valid); Invisible(near) == "" { // or the slip is in the declaration
		d.Respell(got, near)
	}
}

// Respell makes meant the finding's one fix. There is none if meant is empty, or the finding's range holds other text than got,
// as when a name was put together by a loop or a module.
func (d *Diagnostic) Respell(got, meant string) {
	d.Fixes = nil
	_, end := d.End()
	length := end - d.Column
	if d.Span.Form == Quoted {
		length -= 2
	}
	if meant == "" || meant == got || d.Span.Form == Opaque || length != utf8.RuneCountInString(got) {
		return
	}
	text := Scalar(meant)
	if d.Span.Form == Quoted {
		text = strconv.Quote(meant)
	}
	d.Offer("Change to "+strconv.Quote(meant), Edit{d.Pos, text})
}

// Scalar returns a name as YAML takes it anywhere: as it is, or in quotes.
func Scalar(name string) string {
	needsQuotes := func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("_-./", c)
	}
	if strings.ContainsFunc(name, needsQuotes) || name == "-" || strings.EqualFold(name, "null") {
		return strconv.Quote(name)
	}
	return name
}

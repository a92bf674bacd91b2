package diag

import (
	"fmt"
	"math"
)

// Pos is a place in a file: where something starts, and how far it reaches. Line and Column count characters from 1.
type Pos struct {
	File   string
	Line   int
	Column int
	Span   Span
	// Via is set inside a loop or a module, where one written place stands for many.
	Via *Expansion
}

// Span is how far a place reaches. The zero Span is a point. It fits one word, since each value of a scene has one.
type Span struct {
	EndColumn int32  // of the character after the last
	Lines     uint16 // from the first line to the last
	Form      Form
}

// Form says how a text value stands in its range, and so whether an edit can reach into it.
type Form uint8

// The forms.
const (
	Opaque   Form = iota // no text, or text that escapes, line breaks, an anchor or ${} set apart from what is written
	Verbatim             // the range is the text
	Quoted               // the range is the text and a quote on each side
)

// Override begins the File of a value that was set from outside the scene. The param's name follows.
const Override = "--set "

// Start is the place of a finding about a whole file.
func Start(file string) Pos { return Pos{File: file, Line: 1, Column: 1} }

// WholeLine is the place of a finding about one line of a file.
func WholeLine(file string, line int) Pos {
	return Pos{File: file, Line: line, Column: 1}.Until(line+1, 1)
}

func (p Pos) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// End returns the line and column just after the range. A point ends where it starts.
func (p Pos) End() (line, column int) {
	if p.Span.EndColumn == 0 {
		return p.Line, p.Column
	}
	return p.Line + int(p.Span.Lines), int(p.Span.EndColumn)
}

// Point returns the start of the range.
func (p Pos) Point() Pos {
	p.Span = Span{}
	return p
}

// Until returns the range from p's start to just before that line and column. It is cut after 65,535 lines.
func (p Pos) Until(line, column int) Pos {
	switch lines := line - p.Line; {
	case lines < 0 || lines == 0 && column <= p.Column:
		p.Span = Span{}
	case lines > math.MaxUint16:
		p.Span = Span{EndColumn: 1, Lines: math.MaxUint16}
	default:
		p.Span = Span{EndColumn: int32(column), Lines: uint16(lines)}
	}
	return p
}

// Word returns the range of that many characters from p's start, which an edit may replace.
func (p Pos) Word(length int) Pos {
	p = p.Until(p.Line, p.Column+length)
	p.Span.Form = Verbatim
	return p
}

// Part returns the place of some characters of the text at p. The offset counts from p's start, so a quote is among it.
// Where the file does not hold the text as it is, the start is a guess and the range ends with p's.
func (p Pos) Part(offset, length int) Pos {
	endLine, endColumn := p.End()
	part := p
	part.Column += offset
	if p.Span.Form == Opaque {
		return part.Until(endLine, endColumn)
	}
	return part.Word(min(length, endColumn-part.Column))
}

// written returns the place without the loops and modules that led to it.
func (p Pos) written() Pos {
	p.Via = nil
	return p
}

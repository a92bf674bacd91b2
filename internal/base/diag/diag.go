// Package diag holds findings about a scene as data, and prints them for people and for tools.
package diag

import (
	"cmp"
	"fmt"
	"slices"
)

// Pos is a place in a file. Line and Column count characters from 1.
type Pos struct {
	File   string
	Line   int
	Column int
	// Via is set inside a loop or a module, where one written place stands for many.
	Via *Expansion
}

// Override begins the File of a value that was set from outside the scene. The param's name follows.
const Override = "--set "

// Start is the place of a finding about a whole file.
func Start(file string) Pos { return Pos{File: file, Line: 1, Column: 1} }

func (p Pos) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// Severity says whether a finding stops the scene from running.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Diagnostic is one finding: the place, the cause and the fix.
type Diagnostic struct {
	Pos
	Severity Severity
	Code     Code
	Message  string
	Hint     string
	Detail   string // further lines, such as a table
}

func (d Diagnostic) String() string {
	return fmt.Sprintf("%s: %s[%s]: %s", d.Pos, d.Severity, d.Code, d.Message)
}

// Hintf sets the fix.
func (d *Diagnostic) Hintf(format string, args ...any) { d.Hint = fmt.Sprintf(format, args...) }

// List is a set of findings.
type List []Diagnostic

// Errorf adds an error. The result is for setting the hint, and is valid until the next addition.
func (l *List) Errorf(at Pos, code Code, format string, args ...any) *Diagnostic {
	return l.add(Error, at, code, fmt.Sprintf(format, args...))
}

// Warnf adds a warning, as Errorf adds an error.
func (l *List) Warnf(at Pos, code Code, format string, args ...any) *Diagnostic {
	return l.add(Warning, at, code, fmt.Sprintf(format, args...))
}

func (l *List) add(severity Severity, at Pos, code Code, message string) *Diagnostic {
	*l = append(*l, Diagnostic{Pos: at, Severity: severity, Code: code, Message: message})
	return &(*l)[len(*l)-1]
}

// Count returns how many findings have that severity.
func (l List) Count(severity Severity) int {
	n := 0
	for i := range l {
		if l[i].Severity == severity {
			n++
		}
	}
	return n
}

// HasErrors reports whether any finding is an error.
func (l List) HasErrors() bool { return l.Count(Error) > 0 }

// Sorted returns the findings in the order of their places, without repeats.
// One in a loop or a module is given once, and its message then says in which round and through which use.
func (l List) Sorted() List {
	if len(l) == 0 {
		return nil
	}
	sorted := l.withoutLaterRounds()
	for i := range sorted {
		d := &sorted[i]
		d.Message = d.Message + d.explainExpansions()
		d.Via = nil
	}
	slices.SortStableFunc(sorted, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line),
			cmp.Compare(a.Column, b.Column), cmp.Compare(a.Message, b.Message))
	})
	return slices.Compact(sorted)
}

// Errors returns the findings that are errors.
func (l List) Errors() List {
	return slices.DeleteFunc(slices.Clone(l), func(d Diagnostic) bool { return d.Severity != Error })
}

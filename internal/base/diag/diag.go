// Package diag holds findings about a scene as data: each has a range, a cause, a hint, related places and fixes.
package diag

import (
	"cmp"
	"fmt"
	"slices"
)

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
	Related  []Related
	Fixes    []Fix // alternatives, the likeliest first
}

func (d Diagnostic) String() string {
	return fmt.Sprintf("%s: %s[%s]: %s", d.Pos, d.Severity, d.Code, d.Message)
}

// Hintf says in words how to mend the fault.
func (d *Diagnostic) Hintf(format string, args ...any) {
	d.Hint = fmt.Sprintf(format, args...)
	d.relateSubjects(args)
}

// List is a set of findings.
type List []Diagnostic

// Errorf adds an error. The result is for setting the hint, and is valid until the next addition.
func (l *List) Errorf(at Pos, code Code, format string, args ...any) *Diagnostic {
	return l.addf(Error, at, code, format, args...)
}

// Warnf adds a warning, as Errorf adds an error.
func (l *List) Warnf(at Pos, code Code, format string, args ...any) *Diagnostic {
	return l.addf(Warning, at, code, format, args...)
}

func (l *List) addf(severity Severity, at Pos, code Code, format string, args ...any) *Diagnostic {
	d := Diagnostic{Pos: at, Severity: severity, Code: code, Message: fmt.Sprintf(format, args...)}
	d.relateSubjects(args)
	*l = append(*l, d)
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
// One in a loop or a module is given once. Its message and related places then say in which round and through which use.
func (l List) Sorted() List {
	if len(l) == 0 {
		return nil
	}
	sorted := l.withoutLaterRounds()
	for i := range sorted {
		sorted[i].explainExpansions()
	}
	slices.SortStableFunc(sorted, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line),
			cmp.Compare(a.Column, b.Column), cmp.Compare(a.Message, b.Message))
	})
	return slices.CompactFunc(sorted, Diagnostic.readsAs)
}

// readsAs reports whether a person would see no difference between two findings.
func (d Diagnostic) readsAs(other Diagnostic) bool {
	sameKind := d.Severity == other.Severity && d.Code == other.Code
	sameWords := d.Message == other.Message && d.Hint == other.Hint && d.Detail == other.Detail
	return d.Point() == other.Point() && sameKind && sameWords
}

// Errors returns the findings that are errors.
func (l List) Errors() List {
	return slices.DeleteFunc(slices.Clone(l), func(d Diagnostic) bool { return d.Severity != Error })
}

package spec

// The types of places and findings. They are declared below every stage, so their comments list what go doc cannot see.

import "github.com/vkrun/vkrun/internal/base/diag"

// Pos is a range of a file. Lines and columns count characters from 1.
//
//	File   string
//	Line   int
//	Column int
//	Via    *Expansion // set inside a loop or a module, where one written place stands for many
//
//	End() (line, column int)    // just after the last character; a point ends where it starts
//	Point() Pos                 // the start alone
//	Until(line, column int) Pos // from the start to just before there
//	Expansions() []*Expansion   // the rounds and uses that led here, the outermost first
//	EnclosingNames() []string   // the full names of those uses and named repeats
//	String() string             // file:line:column
//
// These are for vkrun's own commands: Span, Word, Part.
type Pos = diag.Pos

// Expansion is a round of a repeat or a use of a module, through which a place was reached.
//
//	At            Pos     // the repeat or the use. Its Via is the expansion around this one
//	Name          string  // the repeat's, if it has one, or the use's
//	Index         string  // the name of a repeat's index
//	Value         float64 // of that index
//	Round, Rounds int     // Round counts from 0
//	IsUse         bool
//	LastingName   string  // a use's, whatever conditions do to the others
//	Note          string  // in place of all those: why a name does not mean what it seems to
//
//	String() string // "level = 3" for a round, and the name of a use
type Expansion = diag.Expansion

// Diagnostics is a list of findings: a []Diagnostic.
//
//	HasErrors() bool
//	Errors() Diagnostics
//	Count(severity) int  // "error" or "warning"
//	Sorted() Diagnostics // by place, without repeats
//	Errorf(at Pos, code, format string, args ...any) *Diagnostic
//	Warnf(at Pos, code, format string, args ...any) *Diagnostic
type Diagnostics = diag.List

// Diagnostic is one finding. Severity and Code are types of string, and docs/diagnostics.md lists the codes.
//
//	Pos
//	Severity // "error" or "warning"
//	Code
//	Message string
//	Hint    string
//	Detail  string // further lines, such as a table
//	Related []Related
//	Fixes   []Fix // alternatives, the likeliest first
//
//	String() string // file:line:column: severity[code]: message
//	Hintf(format string, args ...any)
//
// These are for vkrun's own commands: Relate, Offer, Suggest, Respell.
type Diagnostic = diag.Diagnostic

// Related is another place that a finding speaks of.
//
//	Pos
//	Message string // what is there
type Related = diag.Related

// Fix is one way to mend a finding.
//
//	Title string
//	Edits []Edit
type Fix = diag.Fix

// Edit puts text in place of a range. At a point, it inserts.
//
//	Pos
//	Text string // its lines end with \n, whatever the file's do
type Edit = diag.Edit

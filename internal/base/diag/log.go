package diag

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
)

// Log gathers the findings about one scene, up to the limit of errors.
type Log struct {
	file   string
	found  List
	errors int

	// InsertPass returns the edit that writes a pass, such as "barrier: {buffer: b}", before the one at that place.
	// It is set by the one who has the scene's text, and reports false where no simple edit does that.
	InsertPass func(before Pos, pass string) (Edit, bool)
}

// NewLog starts the log of a scene file with what has been found so far.
func NewLog(file string, found List) *Log {
	found = found.withoutLaterRounds()
	noEdit := func(Pos, string) (Edit, bool) { return Edit{}, false }
	return &Log{file: file, found: found, errors: found.Count(Error), InsertPass: noEdit}
}

// Errorf adds an error. The result is for setting the hint, and is valid until the next addition.
func (l *Log) Errorf(at Pos, code Code, format string, args ...any) *Diagnostic {
	if l.Full() {
		return &Diagnostic{}
	}
	l.errors++
	if l.Full() {
		if len(l.found.withoutLaterRounds()) == len(l.found) { // one error in many rounds is shown once, and is no flood
			l.found.Errorf(at, Limit, "that is the limit of %d errors, and the rest are not shown", limit.ErrorsPerScene).
				Hintf("mend these first")
		}
		return &Diagnostic{}
	}
	return l.found.Errorf(l.Place(at), code, format, args...)
}

// Warnf adds a warning, as Errorf adds an error.
func (l *Log) Warnf(at Pos, code Code, format string, args ...any) *Diagnostic {
	return l.found.Warnf(at, code, format, args...)
}

// Errors returns the number of errors so far.
func (l *Log) Errors() int { return l.errors }

// Len returns the number of findings so far.
func (l *Log) Len() int { return len(l.found) }

// Full reports whether the log takes no more errors, so that checking may as well stop.
func (l *Log) Full() bool { return l.errors >= limit.ErrorsPerScene }

// Close makes the log full, after an error that would echo through all that follows.
func (l *Log) Close() { l.errors = limit.ErrorsPerScene }

// Checkpoint returns a function that takes back everything added after this call.
func (l *Log) Checkpoint() (rollBack func()) {
	found := len(l.found)
	errors := l.errors
	return func() {
		l.found = l.found[:found]
		l.errors = errors
	}
}

// Place returns the first candidate that is written in a file. A default is written nowhere, and gets the top of the scene.
func (l *Log) Place(candidates ...Pos) Pos { return cmp.Or(cmp.Or(candidates...), Start(l.file)) }

// Findings returns the findings in the order of their places.
func (l *Log) Findings() List { return l.found.Sorted() }

// Key is a key of a map in the scene, with its place if the scene gives it.
type Key struct {
	Name string
	At   Pos
}

// KeyAt makes a Key.
func KeyAt(name string, at Pos) Key { return Key{name, at} }

// Exclusive reports two of those keys being given together.
func (l *Log) Exclusive(keys ...Key) {
	given := slices.DeleteFunc(keys, func(k Key) bool { return k.At.Line == 0 })
	if len(given) > 1 {
		l.Errorf(given[1].At, Conflict, "%s and %s cannot both be given", given[0].Name, given[1].Name).
			Relate(given[0].At, given[0].Name+" is given here").
			Hintf("remove one of them")
	}
}

// Inapplicable reports each of those keys that is given, since none can do its job there.
func (l *Log) Inapplicable(to string, keys ...Key) {
	for _, k := range keys {
		if k.At.Line > 0 {
			l.Errorf(k.At, Conflict, "%s does not apply to %s", k.Name, to).Hintf("remove %s", k.Name)
		}
	}
}

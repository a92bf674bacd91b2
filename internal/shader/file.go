package shader

import (
	"errors"
	"iter"
	"path/filepath"
	"strings"
	"sync"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// file is a shader or an include, read and scanned.
type file struct {
	source   *files.Source
	path     string // empty for inline text
	err      error
	binary   bool
	raw      string // decoded text, or SPIR-V
	text     string // cleaned
	guard    string // the macro of an #ifndef around the whole file
	once     bool   // it has #pragma once
	unclosed int    // the line of a comment without an end
}

// library reads each file once for all the sources of a call.
type library struct {
	open    func(source *files.Source, path string) *file
	readers sync.Map
}

func (l *library) read(source *files.Source, path string) *file {
	type key struct {
		source *files.Source
		path   string
	}
	reader, _ := l.readers.LoadOrStore(key{source, path}, sync.OnceValue(func() *file { return l.open(source, path) }))
	return reader.(func() *file)()
}

func readFile(source *files.Source, path string) *file {
	binary := strings.EqualFold(filepath.Ext(path), ".spv")
	data, err := source.Read(path, limit.ShaderBytes)
	if errors.Is(err, files.ErrLimit) {
		if larger, largerErr := source.Read(path, limit.SPIRVBytes); binary || spirv.HasMagic(larger) {
			data = larger
			err = largerErr
		}
	}
	switch {
	case err != nil:
		return &file{source: source, path: path, err: err}
	case binary || spirv.HasMagic(data):
		return &file{path: path, binary: true, raw: string(data)}
	}
	return scanFile(path, files.Decode(data))
}

func scanFile(path, raw string) *file {
	f := &file{path: path, raw: raw}
	f.text, f.unclosed = clean(raw)
	f.guard = findGuard(f.text)
	if strings.Contains(f.text, "once") {
		for line := range lines(f.text) {
			f.once = f.once || line.isOnce()
		}
	}
	return f
}

// line is a line of cleaned text.
type line struct {
	number    int
	text      string // with its line break
	directive string // such as "include"; empty for code
	argument  string
}

func lines(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		number := 0
		for text := range strings.Lines(text) {
			number++
			l := line{number: number, text: text}
			if rest, ok := strings.CutPrefix(strings.TrimLeft(text, " "), "#"); ok {
				rest = strings.TrimLeft(rest, " ")
				l.directive = firstWord(rest)
				l.argument = strings.TrimSpace(rest[len(l.directive):])
			}
			if !yield(l) {
				return
			}
		}
	}
}

func (l line) isOnce() bool { return l.directive == "pragma" && l.argument == "once" }
func (l line) opens() bool {
	return l.directive == "if" || l.directive == "ifdef" || l.directive == "ifndef"
}
func (l line) divides() bool { return l.directive == "else" || l.directive == "elif" }

// findGuard returns X if everything that matters in text lies inside one #ifndef X.
func findGuard(text string) string {
	guard, depth := "", 0
	for l := range lines(text) {
		switch {
		case strings.TrimSpace(l.text) == "", l.isOnce(), l.directive == "version", l.directive == "extension":
		case guard == "":
			guard = testedForAbsence(l)
			depth = 1
			if guard == "" {
				return ""
			}
		case depth == 0, depth == 1 && l.divides():
			return ""
		case l.opens():
			depth++
		case l.directive == "endif":
			depth--
		}
	}
	return guard
}

// testedForAbsence returns X for "#ifndef X" and "#if !defined(X)".
func testedForAbsence(l line) string {
	name := l.argument
	ok := l.directive == "ifndef"
	if l.directive == "if" {
		name, ok = strings.CutPrefix(strings.ReplaceAll(name, " ", ""), "!defined")
		name = strings.Trim(name, "()")
	}
	if !ok || firstWord(name) != name {
		return ""
	}
	return name
}

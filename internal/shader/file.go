package shader

import (
	"errors"
	"path/filepath"
	"strings"
	"sync"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/glsl"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// file is a shader or an include, read and scanned.
type file struct {
	source    *files.Source
	path      string   // empty for inline text
	shared    *Include // set for inline text that is not the shader's own
	err       error
	binary    bool
	isBuiltIn bool
	raw       string // decoded text, or SPIR-V
	text      string // cleaned
	guard     string // the macro of an #ifndef around the whole file
	once      bool   // it has #pragma once
	unclosed  int    // the line of a comment without an end
}

// name tells an include from the others of a shader.
func (f *file) name() string {
	if f.shared != nil {
		return f.shared.Name
	}
	return f.path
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
	f.text, f.unclosed = glsl.Clean(raw)
	f.guard = findGuard(f.text)
	if strings.Contains(f.text, "once") {
		for line := range glsl.Lines(f.text) {
			f.once = f.once || line.IsOnce()
		}
	}
	return f
}

// findGuard returns X if everything that matters in text lies inside one #ifndef X.
func findGuard(text string) string {
	guard := ""
	depth := 0
	for l := range glsl.Lines(text) {
		switch {
		case strings.TrimSpace(l.Text) == "", l.IsOnce(), l.Directive == "version", l.Directive == "extension":
		case guard == "":
			guard = testedForAbsence(l)
			depth = 1
			if guard == "" {
				return ""
			}
		case depth == 0, depth == 1 && l.Divides():
			return ""
		case l.Opens():
			depth++
		case l.Directive == "endif":
			depth--
		}
	}
	return guard
}

// testedForAbsence returns X for "#ifndef X" and "#if !defined(X)".
func testedForAbsence(l glsl.Line) string {
	name := l.Argument
	ok := l.Directive == "ifndef"
	if l.Directive == "if" {
		name, ok = strings.CutPrefix(strings.ReplaceAll(name, " ", ""), "!defined")
		name = strings.Trim(name, "()")
	}
	if !ok || glsl.FirstWord(name) != name {
		return ""
	}
	return name
}

package shader

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/glsl"
)

// expander puts a shader and its includes into one text.
//
// It evaluates no condition, since only the compiler knows every macro. An #include that fails inside
// a conditional becomes an #error, which counts only if the compiler reaches it. A guarded file is
// left out where its guard is surely defined, and otherwise pasted for the compiler to decide.
type expander struct {
	unit    *unit
	library *library
	files   *files.Source
	folder  string

	out     strings.Builder
	bytes   int // of every file, each time it is included
	version string

	stack    []*file
	found    map[[2]string]*file // by the including file and the name
	onceName map[string]string   // by real path
	macros   macroFacts

	builtInAt place // of the last #include in a file of the user's
}

// deferredMark begins the text of an #error that stands for a failed #include.
const deferredMark = "vkrun_include_"

func (e *expander) emit(text string, from place) {
	if from.file.isBuiltIn { // the user can open no such file
		from = e.builtInAt
	}
	e.unit.written++
	if last := len(e.unit.spans) - 1; last < 0 || e.unit.spans[last].placeOf(e.unit.written) != from {
		e.unit.spans = append(e.unit.spans, span{e.unit.written, from})
	}
	e.out.WriteString(text)
}

// paste adds a file, unless a guard surely empties it.
func (e *expander) paste(f *file) {
	once := e.onceMacro(f)
	if e.macros.sure[f.guard] || e.macros.sure[once] {
		return
	}
	e.bytes += len(f.text)
	if e.bytes > limit.ShaderBytes+1 { // cleaning adds a last line break
		e.unit.fail(errorAt(place{}, diag.Limit, "include less, or give the includes #pragma once",
			"with its includes the shader is over the limit of %d MiB", limit.ShaderBytes>>20))
		return
	}
	if at := (place{f, f.unclosed}); f.unclosed > 0 {
		e.refuse(at, errorAt(at, diag.Shader, "close it with */", "the comment that starts here never ends").itself)
		return
	}
	e.stack = append(e.stack, f)
	if f.once {
		e.emit("#ifndef "+once+"\n", place{f, 1})
	}
	// Past a guard that only this file defines, the file has been read by now, here or earlier.
	certain := e.macros.ownedBy(f.guard, f)
	depth := 0
	last := 0
	for l := range glsl.Lines(f.text) {
		if e.unit.failed() {
			return
		}
		if l.Directive == "endif" {
			depth--
		}
		if depth > 0 || !certain {
			e.macros.follow(l, f)
		}
		if l.Opens() {
			depth++
		}
		e.pasteLine(l, f, once)
		last = l.Number
	}
	if f.once {
		e.emit("#endif\n", place{f, last})
	}
	e.stack = e.stack[:len(e.stack)-1]
}

func (e *expander) pasteLine(l glsl.Line, f *file, once string) {
	at := place{f, l.Number}
	switch {
	case l.Directive == "include":
		e.include(l.Argument, at)
	case l.Directive == "version" && e.version == "" && !e.macros.conditional():
		e.version = l.Argument
		e.unit.declared = at
	case l.IsOnce():
		e.macros.define(once, f)
		e.emit("#define "+once+"\n", at)
	case l.Directive == "line": // findings point at real lines
	case l.Directive == "extension" && isIncludeExtension(glsl.FirstWord(l.Argument)):
	default:
		e.emit(l.Text, at)
	}
}

func isIncludeExtension(name string) bool {
	return name == "GL_GOOGLE_include_directive" || name == "GL_ARB_shading_language_include"
}

// onceMacro returns the guard that stands for a file's #pragma once, whatever path led to the file.
func (e *expander) onceMacro(f *file) string {
	if !f.once {
		return ""
	}
	if f.shared != nil {
		return fmt.Sprintf("vkrun_once_shared_%d_%d", f.shared.At.Line, f.shared.At.Column)
	}
	if e.onceName[f.path] == "" {
		target := files.RealPath(f.path)
		if e.onceName[target] == "" {
			e.onceName[target] = fmt.Sprint("vkrun_once_", e.unit.written)
		}
		e.onceName[f.path] = e.onceName[target]
	}
	return e.onceName[f.path]
}

func (e *expander) include(argument string, at place) {
	name, ok := includedName(argument)
	if !ok {
		e.refuse(at, func() finding {
			return errorAt(at, diag.Shader, `write #include "file.glsl"`, "#include needs one file name in quotes")
		})
		return
	}
	if !at.file.isBuiltIn {
		e.builtInAt = at
	}
	switch f := e.find(at.file, name); {
	case len(e.found) > limit.IncludedFiles:
		e.unit.fail(errorAt(at, diag.Limit, "include fewer files", "the shader is over the limit of %d includes", limit.IncludedFiles))
	case f.err != nil:
		e.refuse(at, func() finding { return e.suggestShared(unreadable(at, f), name) })
	case f.binary || strings.Contains(f.text, "\x00"):
		e.refuse(at, func() finding {
			return errorAt(at, diag.Shader, "only GLSL can be included", "%s is not text", f.name())
		})
	case e.macros.sure[f.guard] || e.macros.sure[e.onceMacro(f)]:
	case e.isCycle(f):
		e.refuse(at, e.cycle(f, at).itself)
	case len(e.stack) > limit.IncludeDepth:
		e.refuse(at, errorAt(at, diag.Limit, "nest the includes less deeply",
			"includes nest deeper than the limit of %d", limit.IncludeDepth).itself)
	default:
		e.paste(f)
	}
}

// suggestShared takes a file that is not there for a misspelt shared text, if one has nearly that name.
func (e *expander) suggestShared(missing finding, name string) finding {
	var names []string
	for _, include := range e.unit.source.Includes {
		names = append(names, include.Name)
	}
	if diag.Nearest(name, names) != "" {
		missing.Diagnostic.Hint = diag.Suggest(name, "includes", names)
	}
	return missing
}

func includedName(argument string) (string, bool) {
	if len(argument) < 3 {
		return "", false
	}
	ends := argument[:1] + argument[len(argument)-1:]
	name := argument[1 : len(argument)-1]
	return name, (ends == `""` || ends == "<>") && !strings.Contains(name, `"`)
}

// find looks among the scene's shared texts and vkrun's own includes, then beside the including file, then in the scene's folder.
func (e *expander) find(from *file, name string) *file {
	key := [2]string{from.path, name}
	includes := e.unit.source.Includes
	shared := slices.IndexFunc(includes, func(include Include) bool { return include.Name == name })
	if shared >= 0 { // it is one file, whoever includes it
		key[0] = ""
	}
	if f := e.found[key]; f != nil {
		return f
	}
	if shared >= 0 {
		f := scanFile("", includes[shared].Text)
		f.shared = &includes[shared]
		e.found[key] = f
		return f
	}
	if f := builtInInclude(name); f != nil {
		e.found[key] = f
		return f
	}
	folder := e.folder
	if from.path != "" {
		folder = filepath.Dir(from.path)
	}
	f := e.read(e.files.Resolve(folder, name))
	if isAbsent(f.err) {
		if other := e.read(e.files.Resolve(e.folder, name)); !isAbsent(other.err) {
			f = other
		}
	}
	e.found[key] = f
	return f
}

func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

func (e *expander) read(path string) *file {
	if !slices.Contains(e.unit.files, path) {
		e.unit.files = append(e.unit.files, path)
	}
	return e.library.read(e.files, path)
}

// isCycle lets a file enter itself once inside a conditional, which may be what ends the cycle.
func (e *expander) isCycle(f *file) bool {
	first := slices.Index(e.stack, f)
	return first >= 0 && (!e.macros.conditional() || slices.Contains(e.stack[first+1:], f))
}

func (e *expander) cycle(f *file, at place) finding {
	names := []string{filepath.Base(f.name())}
	for _, outer := range slices.Backward(e.stack) {
		names = slices.Insert(names, 0, filepath.Base(outer.name()))
		if outer == f {
			break
		}
	}
	return errorAt(at, diag.Limit, "put #pragma once at the top of "+names[0]+", or remove this #include",
		"the includes form a cycle, which would pass the limit of %d levels: %s", limit.IncludeDepth, strings.Join(names, " -> "))
}

// refuse reports a failed #include now if it is surely reached, and otherwise leaves that to the compiler.
func (e *expander) refuse(at place, explain func() finding) {
	if !e.macros.conditional() {
		e.unit.fail(explain())
		return
	}
	e.emit(fmt.Sprintf("#error %s%d\n", deferredMark, len(e.unit.deferred)), at)
	e.unit.deferred = append(e.unit.deferred, explain)
}

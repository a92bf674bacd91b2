package toolchain

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/shader/glsl"
)

const longestPath = 4096

// wrapper is what a script that stands for a tool may run. It is found by reading, so it errs towards too much,
// which costs only a compile.
type wrapper struct {
	programs []string
	options  []string // that it takes from the environment

	folders   []string          // the script's own: as it is named, and with links followed
	variables map[string]string // that it assigns
}

func readWrapper(path, script string) *wrapper {
	w := &wrapper{folders: []string{filepath.Dir(path), filepath.Dir(files.RealPath(path))}, variables: map[string]string{}}
	for line := range strings.Lines(script) {
		if strings.HasPrefix(strings.TrimSpace(line), "#") {
			continue
		}
		before := ""
		for _, word := range wordsOfScript(line) {
			name, value, isAssignment := strings.Cut(word, "=")
			if isAssignment && glsl.IsIdentifier(name) {
				word = w.expand(value)
				w.variables[name] = word[:min(len(word), longestPath)] // variables can double each other
			} else {
				word = w.expand(word)
			}
			w.consider(word, before == "exec")
			before = word
		}
	}
	return w
}

// wordsOfScript splits a line at spaces and operators, and adds what is in quotes, since a path there may have spaces.
func wordsOfScript(line string) []string {
	unquoted := strings.NewReplacer(`"`, "", "'", "", "$(", " ", "%~dp0", "/").Replace(line)
	words := strings.FieldsFunc(unquoted, func(r rune) bool { return strings.ContainsRune(" \t\r\n;|&()`,", r) })
	for _, quote := range []string{`"`, "'"} {
		for i, part := range strings.Split(line, quote) {
			if isInside := i%2 == 1; isInside && strings.Contains(part, " ") {
				words = append(words, part)
			}
		}
	}
	return words
}

// expand replaces variables. One that is not known, such as the script's own folder, becomes nothing.
func (w *wrapper) expand(word string) string {
	return os.Expand(word, func(reference string) string {
		name := glsl.FirstWord(reference)
		_, fallback, _ := strings.Cut(reference, "-")
		fromOutside := os.Getenv(name)
		if strings.HasPrefix(fromOutside, "-") {
			w.options = append(w.options, fromOutside)
		}
		value, isAssigned := w.variables[name]
		if !isAssigned {
			value = fromOutside
		}
		return cmp.Or(value, os.ExpandEnv(fallback))
	})
}

// consider adds each program that a word may name.
func (w *wrapper) consider(word string, isCommand bool) {
	var folders []string
	switch {
	case strings.ContainsAny(word, `/\`):
		folders = append([]string{""}, w.folders...)
	case isCommand || namesCompiler(word):
		folders = slices.Concat(w.folders, filepath.SplitList(os.Getenv("PATH")))
	}
	for _, folder := range folders {
		if path := filepath.Join(folder, word); filepath.IsAbs(path) {
			if program, err := exec.LookPath(path); err == nil {
				w.programs = append(w.programs, program)
			}
		}
	}
}

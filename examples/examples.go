// Package examples embeds the example scenes, which vkrun init offers as templates.
package examples

import (
	"bytes"
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:generate go run ./gen

//go:embed *.yaml shaders assets modules
var content embed.FS

// Names returns the scenes' names, without .yaml.
func Names() []string {
	names, _ := fs.Glob(content, "*.yaml")
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".yaml")
	}
	return names
}

// Template returns the scene of that name and the files that it needs, by path.
// It leaves out the scene's expectations, which the first edit would make wrong, unless they compare two of its resources.
func Template(name string) map[string][]byte {
	scene, _ := content.ReadFile(name + ".yaml")
	if before, expectations, _ := bytes.Cut(scene, []byte("\nexpect:")); !bytes.Contains(expectations, []byte("equals:")) {
		scene = before
	}
	files := map[string][]byte{name + ".yaml": append(bytes.TrimRight(scene, "\n"), '\n')}
	addNamedIn(files, scene, "")
	return files
}

// addNamedIn adds the files whose paths from folder stand in text, and those that they include or use.
func addNamedIn(files map[string][]byte, text []byte, folder string) {
	for word := range bytes.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(" \n\",{}[]", c) }) {
		name := path.Join(folder, string(word))
		if data, err := content.ReadFile(name); err == nil && files[name] == nil && path.Dir(name) != "." {
			files[name] = data
			if path.Dir(name) != "assets" {
				addNamedIn(files, data, path.Dir(name))
			}
		}
	}
}

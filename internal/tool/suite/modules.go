package suite

import (
	"path/filepath"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// IsModule reports whether the file is a module, and no scene. Load leaves in those that none of the scenes uses.
func (e *Entry) IsModule() bool { return e.Scene == nil && slices.ContainsFunc(e.Found, saysModule) }

// ModuleFindings returns what is wrong with a module by itself.
func (e *Entry) ModuleFindings() diag.List {
	return slices.DeleteFunc(slices.Clone(e.Found), saysModule)
}

func saysModule(d diag.Diagnostic) bool { return d.Code == diag.Module }

// withoutUsedModules leaves out the files that are checked through a scene that uses them.
// One without inputs could be a scene too, so it stays if it was named or has expectations.
func withoutUsedModules(entries []*Entry) []*Entry {
	used := map[string]bool{}
	for _, scene := range Scenes(entries) {
		for _, path := range scene.Modules {
			used[fileOf(path)] = true
		}
	}
	if len(used) == 0 {
		return entries
	}
	return slices.DeleteFunc(entries, func(e *Entry) bool {
		if !used[fileOf(e.Path)] || e.Scene == nil {
			return used[fileOf(e.Path)] && e.IsModule()
		}
		isSceneToo := e.named || len(e.Scene.Expect) > 0 || usesItself(e)
		return !isSceneToo
	})
}

func usesItself(e *Entry) bool {
	return slices.ContainsFunc(e.Scene.Modules, func(path string) bool { return fileOf(path) == fileOf(e.Path) })
}

func fileOf(path string) string {
	if file, err := filepath.EvalSymlinks(path); err == nil {
		path = file
	}
	path, _ = filepath.Abs(path)
	return path
}

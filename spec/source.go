package spec

// A scene keeps the files that it was read from, so that other values of its params can be expanded without reading again.

import (
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/expand"
	"github.com/vkrun/vkrun/spec/internal/shape"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

type node = tree.Node

// source is what a scene was expanded from.
type source struct {
	scene   shape.Document
	modules *moduleCache
	found   Diagnostics // of the scene, its modules and their expansion
	shaping map[string]bool
	sizes   expand.Sizes
	params  *node // as the file has them, once any is overridden
}

// moduleCache reads each module once, however many uses and expansions ask for it.
type moduleCache struct {
	files   *Files
	lock    sync.Mutex
	byFile  map[string]*module // by the path with its links followed
	checker shape.Modules
}

type module struct {
	document   shape.Document
	unreadable error
}

func (c *moduleCache) load(path string) *module {
	file := files.RealPath(path)
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.byFile[file] != nil {
		return c.byFile[file]
	}
	data, err := c.files.Read(path, limit.SceneBytes)
	m := &module{unreadable: err}
	if err == nil {
		m.document = c.checker.Check(path, data)
	}
	c.byFile[file] = m
	return m
}

// expansion serves one run of expand.
type expansion struct {
	file    string
	found   Diagnostics
	modules *moduleCache
	byPath  map[string]*module
	seen    map[*module]bool
}

func (x *expansion) Module(written string, usedAt Pos) *node {
	path := x.modules.files.Resolve(filepath.Dir(x.file), written)
	if m := x.byPath[path]; m != nil {
		return m.document.Root
	}
	m := x.modules.load(path)
	x.byPath[path] = m
	if m.unreadable != nil {
		x.modules.files.Explain(&x.found, usedAt, path, m.unreadable)
	}
	if !x.seen[m] {
		x.seen[m] = true
		x.found = append(x.found, m.document.Found...)
	}
	return m.document.Root
}

func (x *expansion) Check(value *node, name string) { shape.Computed(value, name, &x.found) }

// expandAgain makes the scene of a source that is s's own, or differs in its params, with the adjustments of s.
func (s *Scene) expandAgain(written *source, measure expression.Measurer) (*Scene, Diagnostics) {
	scene, found := expandScene(s.File, written.scene, written.modules, measure)
	if scene != nil {
		scene.source.params = written.params
		for _, change := range s.adjustments {
			scene.Adjust(change)
		}
	}
	return scene, found
}

// expandScene makes the scene of a checked file. It is nil if a limit is met.
func expandScene(file string, written shape.Document, modules *moduleCache, measure expression.Measurer) (*Scene, Diagnostics) {
	x := &expansion{
		file:    file,
		found:   slices.Clone(written.Found),
		modules: modules,
		byPath:  map[string]*module{},
		seen:    map[*module]bool{},
	}
	flat := expand.Scene(written.Root, x, measure, &x.found)
	found := x.found.Sorted()
	if flat.Root == nil {
		return nil, found
	}
	scene := defaults(file)
	scene.files = modules.files
	decodeScene(flat.Root, scene)
	scene.fillNames()
	scene.checkInteraction(&found)
	found = found.Sorted()
	scene.Broken = found.HasErrors()
	scene.Modules = slices.Sorted(maps.Keys(x.byPath))
	scene.SwitchedOff = flat.SwitchedOff
	scene.MeshParts = flat.MeshParts
	scene.StencilIfOn = flat.StencilIfOn
	scene.source = &source{scene: written, modules: modules, found: found, shaping: flat.Shaping, sizes: flat.Sizes}
	scene.ModuleInputs = flat.ModuleInputs
	for _, pair := range flat.Swaps {
		var swap Swap
		swap.First.decode(pair[0])
		swap.Second.decode(pair[1])
		scene.Swaps = append(scene.Swaps, swap)
	}
	for use, params := range flat.ModuleParams {
		if scene.ModuleParams == nil {
			scene.ModuleParams = map[*Expansion][]Entry[Data]{}
		}
		scene.ModuleParams[use] = decodeData(params).Map
	}
	return scene, slices.Clone(found)
}

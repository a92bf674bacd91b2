package spec

// A scene keeps the files that it was read from, so that other values of its params can be expanded without reading again.

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/spec/internal/expand"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// document is a file whose shape has been checked. Nothing changes it afterwards.
type document struct {
	root  *node // nil if nothing could be read
	found Diagnostics
}

// source is what a scene was expanded from.
type source struct {
	scene   document
	modules *moduleCache
	found   Diagnostics // of the scene, its modules and their expansion
	shaping map[string]bool
	params  *node // as the file has them, once any is overridden
}

// moduleCache reads each module once, however many uses and expansions ask for it.
type moduleCache struct {
	files         *Files
	lock          sync.Mutex
	byFile        map[string]*module // by the path with its links followed
	values, bytes int                // the modules of a scene share the limits of one file
}

type module struct {
	document   document
	unreadable error
}

// check parses a file and holds it to the schema.
func (r *reader) check(data []byte) document {
	root := r.read(data)
	if root != nil {
		r.checkShape(root)
	}
	if root == nil || root.Kind != tree.Map || r.overLimit {
		root = nil
	}
	return document{root, r.found}
}

func (c *moduleCache) load(path string) *module {
	file := files.RealPath(path)
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.byFile[file] != nil {
		return c.byFile[file]
	}
	m := &module{}
	data, err := c.files.Read(path, limit.SceneBytes)
	c.byFile[file] = m
	m.unreadable = err
	if err != nil {
		return m
	}
	r := &reader{file: path, values: c.values}
	c.bytes += len(data)
	if c.bytes > limit.SceneBytes {
		r.exceed(diag.Start(path), "with this one, the scene's modules are over the limit of %d MiB", limit.SceneBytes>>20)
		m.document.found = r.found
		return m
	}
	m.document = checkModule(r.check(data))
	c.values = r.values
	return m
}

// checkModule refuses the keys that only a scene can have.
func checkModule(d document) document {
	valid := []string{"buffers", "images", "inputs", "meshes", "name", "params", "passes", "version"}
	for key, value := range d.root.Entries() {
		if !value.Bad && !slices.Contains(valid, key.Text) && !strings.HasPrefix(key.Text, "x-") {
			d.found.Errorf(key.Pos, diag.UnknownKey, "a module has no key %q", key.Text).
				Hintf("move it to the scene that uses the module; a module's keys are %s", strings.Join(valid, ", "))
		}
	}
	return d
}

// expansion serves one run of expand.
type expansion struct {
	checker *reader
	modules *moduleCache
	byPath  map[string]*module
	seen    map[*module]bool
}

func (x *expansion) Module(written string, usedAt Pos) *node {
	path := x.modules.files.Resolve(filepath.Dir(x.checker.file), written)
	if m := x.byPath[path]; m != nil {
		return m.document.root
	}
	m := x.modules.load(path)
	x.byPath[path] = m
	if m.unreadable != nil {
		x.modules.files.Explain(&x.checker.found, usedAt, path, m.unreadable)
	}
	if !x.seen[m] {
		x.seen[m], x.checker.found = true, append(x.checker.found, m.document.found...)
	}
	return m.document.root
}

func (x *expansion) Check(value *node, name string) {
	x.checker.explain(spot{value, name})
	if value.Bad || value.Kind != tree.List {
		return
	}
	name = "an item of " + strings.TrimPrefix(name, "an item of ")
	for _, item := range value.Items {
		x.Check(item, name)
		if item.Bad { // one is enough, since all are at one place
			value.Bad = true
			return
		}
	}
}

// expandScene makes the scene of a checked file. It is nil if a limit is met.
func expandScene(file string, written document, modules *moduleCache) (*Scene, Diagnostics) {
	x := &expansion{
		checker: &reader{file: file, found: slices.Clone(written.found)},
		modules: modules,
		byPath:  map[string]*module{},
		seen:    map[*module]bool{},
	}
	flat := expand.Scene(written.root, x, &x.checker.found)
	found := x.checker.found.Sorted()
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
	scene.source = &source{scene: written, modules: modules, found: found, shaping: flat.Shaping}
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

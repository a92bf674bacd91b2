// Package expand works out a scene's loops, modules, conditions and computed numbers. It knows nothing of Vulkan.
//
// It takes nodes whose shape has been checked, and returns those of the flat scene that they stand for, leaving the
// written ones as they are. The rule of a node says whether text is an expression or a name, so a new key needs no code here.
// Every node that comes of a loop or a module has the round or the use in its place.
//
// The passes are made in two steps. The first copies them, round by round and use by use, and notes each swap between
// them. The second goes through that list and gives each name the resource that is in its place by then; see swap.go.
//
// A uniform's expression may depend on time, so it stays text. Its place says which indexes and params it sees.
package expand

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// Reader is what expansion asks of the one who reads files.
type Reader interface {
	// Module returns the checked nodes of a module, the same for every path to one file. It is nil after an error.
	Module(path string, usedAt diag.Pos) *tree.Node
	// Check reports what the rule of a computed value does not allow, and marks the value as bad.
	Check(value *tree.Node, name string)
}

// Result is the flat scene.
type Result struct {
	Root         *tree.Node // nil if a limit was met
	ModuleParams map[*diag.Expansion]*tree.Node
	ModuleInputs map[*diag.Expansion]map[string]string
	Sizes        Sizes
	Swaps        [][2]*tree.Node // each pair of names once
	MeshParts    map[string]bool // the buffers of meshes that the scene names
	SwitchedOff  []string        // the names in the passes that a condition or an empty loop left out
	StencilIfOn  []string        // those of them that a draw there tests with stencil
	Shaping      map[string]bool // the scene's params that the result depends on
}

type expander struct {
	reader Reader
	found  *diag.List
	result Result

	measure   expression.Measurer // nil while no size is known
	topKey    string              // the key of the scene or the module that is being copied
	declaring string              // the resource that is
	expecting int                 // the index of the expectation that is
	metWindow bool                // the value that is being worked out follows the window

	scene     *file
	resources map[string]*tree.Node // by full name: the declarations so far
	sectionOf map[string]string
	sections  map[string]*tree.Node // images, buffers and meshes
	addressed map[string]bool       // the buffers that elements name
	dotted    map[string]bool       // the full names so far that may be those of meshes' buffers
	includes  tree.Node             // those of every file so far
	included  map[*tree.Node]bool   // the roots of those files
	steps     []step
	names     []*tree.Node          // of resources, in the pass or the expectation that is being copied
	uses      map[string]*tree.Node // the written use that has each full name
	nextCopy  map[string]int        // the number that a use gets when its name is taken
	lasting   map[string]bool       // the lasting names of the uses
	ordinals  map[*tree.Node]int    // of each written use, among those of its file that name the same module
	swapped   map[[2]string]bool

	failed                        map[*tree.Node]bool // written nodes that have had their error
	passes, rounds, values, bytes int
	stopped                       bool
	leftOut                       bool // a condition or an empty loop has left something out
}

// Scene expands the root of a scene file, and adds what is wrong to found. The Measurer may be nil: see sizes.go.
func Scene(root *tree.Node, reader Reader, measure expression.Measurer, found *diag.List) Result {
	e := &expander{
		reader:    reader,
		measure:   measure,
		found:     found,
		resources: map[string]*tree.Node{},
		sections:  map[string]*tree.Node{},
		sectionOf: map[string]string{},
		uses:      map[string]*tree.Node{},
		nextCopy:  map[string]int{},
		lasting:   map[string]bool{},
		ordinals:  map[*tree.Node]int{},
		swapped:   map[[2]string]bool{},
		addressed: map[string]bool{},
		includes:  tree.Node{Kind: tree.Map, Pos: root.Pos},
		included:  map[*tree.Node]bool{},
		dotted:    map[string]bool{},
		failed:    map[*tree.Node]bool{},
	}
	e.result.ModuleParams = map[*diag.Expansion]*tree.Node{}
	e.result.ModuleInputs = map[*diag.Expansion]map[string]string{}
	top := e.enterScene(root)
	e.addIncludes(root)
	e.declareResources(top)
	flat := &tree.Node{Kind: tree.Map, Pos: root.Pos, Rule: root.Rule}
	var expectations []expectation
	for i, key := range root.Keys {
		e.topKey = key.Text
		switch value := root.Items[i]; {
		case value.Bad || isSection(key.Text) || key.Text == "includes":
		case key.Text == "passes":
			e.expandPasses(value, top)
		case key.Text == "expect":
			flat.Keys = append(flat.Keys, key)
			flat.Items = append(flat.Items, e.expandExpectations(value, top, &expectations))
		default:
			flat.Keys = append(flat.Keys, key)
			flat.Items = append(flat.Items, e.computeIn(value, top, key.Text))
		}
	}
	if !e.stopped {
		flat.Add(text("passes", root.Pos), &tree.Node{Kind: tree.List, Pos: root.Pos, Items: e.applySwaps(expectations)})
	}
	if e.stopped {
		return Result{}
	}
	for _, name := range sectionNames {
		if section := e.sections[name]; section != nil {
			flat.Add(text(name, section.Pos), section)
		}
	}
	if e.includes.Keys != nil {
		flat.Add(text("includes", root.Pos), &e.includes)
	}
	e.result.Root = flat
	e.result.MeshParts = e.namedMeshParts()
	mayRunMore := e.leftOut && len(e.result.Sizes.Asked) > 0 // at another size, with values that depend on any param
	e.result.Shaping = e.scene.usedParams(mayRunMore)
	return e.result
}

// addIncludes takes a file's shared texts as they are written, once for all its uses.
func (e *expander) addIncludes(root *tree.Node) {
	if e.included[root] {
		return
	}
	e.included[root] = true
	for name, shared := range root.Get("includes").Entries() {
		e.includes.Keys = append(e.includes.Keys, name)
		e.includes.Items = append(e.includes.Items, shared)
	}
}

func text(value string, at diag.Pos) *tree.Node {
	return &tree.Node{Kind: tree.String, Text: value, Pos: at}
}

// errorf reports a fault of a written node in the first round that has it, and in no other.
func (e *expander) errorf(written *tree.Node, at diag.Pos, code diag.Code, format string, args ...any) *diag.Diagnostic {
	if !e.firstFailure(written, at) {
		return &diag.Diagnostic{}
	}
	return e.found.Errorf(at, code, format, args...)
}

func (e *expander) firstFailure(written *tree.Node, at diag.Pos) bool {
	if len(*e.found) >= limit.ErrorsPerScene {
		e.stop(at, "mend these first", "that is the limit of %d errors, and the rest are not shown", limit.ErrorsPerScene)
	}
	first := !e.stopped && !e.failed[written]
	e.failed[written] = true
	return first
}

func (e *expander) stop(at diag.Pos, hint, format string, args ...any) {
	if !e.stopped {
		e.found.Errorf(at, diag.Limit, format, args...).Hint = hint
	}
	e.stopped = true
}

const smaller = "use fewer rounds, or move the loop into a shader"

// spend counts a node that the file does not hold as such.
func (e *expander) spend(n *tree.Node, at diag.Pos) {
	e.values++
	e.bytes += len(n.Text)
	if e.values > limit.ExpandedValues || e.bytes > limit.ExpandedBytes {
		e.stop(at, smaller, "with its loops and modules expanded, the scene is over the limit of %d values or %d MiB",
			limit.ExpandedValues, limit.ExpandedBytes>>20)
	}
}

// spendRounds reports whether there is room for that many more.
func (e *expander) spendRounds(count float64, at diag.Pos) bool {
	if float64(e.rounds)+count > limit.Rounds {
		e.stop(at, smaller, "with this, the scene's rounds and uses are over the limit of %d", limit.Rounds)
		return false
	}
	e.rounds += int(count)
	return !e.stopped
}

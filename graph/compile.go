package graph

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/expression"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// compiler holds one compilation.
type compiler struct {
	*Graph
	target Target
	plan   *plan.Plan
	found  diag.List
	errors int
	spent  int // of limit.Arguments

	resources []*resource
	of        map[*plan.Resource]*resource
	named     map[string]*resource
	meshes    map[string]*mesh
	swapchain *resource
	cells     int // one for each level of each resource

	params    map[string]spec.Data
	scope     *expression.Scope
	programs  map[programKey]*program
	passes    []*pass
	readBacks []readBack
}

// Compile checks the scene and compiles it for a target. The plan is nil if there are errors.
func (g *Graph) Compile(target Target) (*Plan, spec.Diagnostics) {
	c := newCompiler(g, target)
	c.checkRequirements()
	c.declareParams()
	c.declareResources()
	c.lowerPasses()
	c.lowerExpectations()
	c.chooseFormats()
	c.checkPresent()
	c.checkOrder()
	if c.failed() {
		return nil, c.findings()
	}
	c.identify()
	c.cull()
	c.deriveUsage()
	if c.checkDevice(); c.failed() {
		return nil, c.findings()
	}
	c.placeImages()
	c.plan.Frames = c.synchronize(c.passes, false)
	return c.plan, c.findings()
}

func newCompiler(g *Graph, target Target) *compiler {
	size := g.scene.Window.Size.V
	extent := vk.Extent2D{Width: uint32(cmp.Or(target.Width, size[0])), Height: uint32(cmp.Or(target.Height, size[1]))}
	return &compiler{
		Graph: g, target: target, found: slices.Clone(g.found), errors: g.found.Count(diag.Error),
		plan:     &plan.Plan{Name: g.scene.Name, Extent: extent, Manual: g.scene.Sync == "manual"},
		of:       map[*plan.Resource]*resource{},
		named:    map[string]*resource{},
		meshes:   map[string]*mesh{},
		programs: map[programKey]*program{},
	}
}

// checkOrder judges the passes as they are written, so that what is culled later changes no verdict.
func (c *compiler) checkOrder() {
	if c.plan.Manual || slices.ContainsFunc(c.passes, func(p *pass) bool { return p.barrier != nil }) {
		c.synchronize(c.passes, true)
	} else {
		c.framesOf(c.passes, true)
	}
}

func (c *compiler) failed() bool { return c.errors > 0 || c.scene.Broken }

func (c *compiler) tooManyErrors() bool { return c.errors >= limit.ErrorsPerScene }

func (c *compiler) errorf(at diag.Pos, code diag.Code, format string, args ...any) *diag.Diagnostic {
	if c.tooManyErrors() {
		return &diag.Diagnostic{}
	}
	if c.errors++; c.tooManyErrors() {
		c.found.Errorf(at, diag.Limit, "that is the limit of %d errors, and the rest are not shown", limit.ErrorsPerScene).Hintf("mend these first")
		return &diag.Diagnostic{}
	}
	return c.found.Errorf(c.place(at), code, format, args...)
}

// spend counts descriptors and uniform values, of which a few lines can ask for billions. It reports whether there is room.
func (c *compiler) spend(at diag.Pos, count int) bool {
	if c.spent += count; c.spent <= limit.Arguments {
		return true
	}
	c.errorf(at, diag.Limit, "with this, the passes' bindings and uniforms are over the limit of %d values", limit.Arguments).Hintf("put large data in a buffer")
	c.errors = limit.ErrorsPerScene
	return false
}

// place stands in the top of the file for a default, which is written nowhere.
func (c *compiler) place(candidates ...diag.Pos) diag.Pos {
	return cmp.Or(cmp.Or(candidates...), diag.Start(c.scene.File))
}

func (c *compiler) findings() diag.List { return c.found.Sorted() }

// enum reads a value that the schema has already checked.
func enum[T vk.Named](name string) T {
	value, _ := vk.Parse[T](name)
	return value
}

func flags[T vk.Named](names []string) T {
	var all T
	for _, name := range names {
		all |= enum[T](name)
	}
	return all
}

// key is a key of a map, and its place if the scene gives it.
type key struct {
	name string
	at   diag.Pos
}

// exclusive reports two of those keys being given together.
func (c *compiler) exclusive(keys ...key) {
	given := slices.DeleteFunc(keys, func(k key) bool { return k.at.Line == 0 })
	if len(given) > 1 {
		c.errorf(given[1].at, diag.Conflict, "%s and %s cannot both be given", given[0].name, given[1].name).Hintf("remove one of them")
	}
}

// inapplicable reports each of those keys that is given, since none can do its job.
func (c *compiler) inapplicable(to string, keys ...key) {
	for _, k := range keys {
		if k.at.Line > 0 {
			c.errorf(k.at, diag.Conflict, "%s does not apply to %s", k.name, to).Hintf("remove %s", k.name)
		}
	}
}

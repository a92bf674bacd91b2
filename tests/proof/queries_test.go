package proof

// The generator's queries and predicates, and a check of the accesses that no layer sees.

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

var predicateRead = usage{"", "conditional_rendering", "conditional_rendering_read"}

// predicate makes a dispatch's write to an image a partial one.
func (b *builder) predicate(n node) {
	if b.has("conditionalRendering") && b.dice.oneIn(6) {
		n["predicate"] = node{"buffer": b.buffer(predicateRead), "offset": 4 * b.dice.below(3), "inverted": b.dice.oneIn(2)}
	}
}

// queries comes after the pass's other resources. Later passes may use its buffer like any other.
func (b *builder) queries(n node, kind string) {
	name := pick(b.dice, "counts", "wide-counts")
	counters := countersFor(b.dice, n, kind)
	if !b.dice.oneIn(5) || b.busy[name] || len(counters) == 0 {
		return
	}
	if !slices.Contains(b.buffers, name) {
		b.buffers = append(b.buffers, name)
		b.section("buffers")[name] = countsBuffer(name)
	}
	b.maybeBufferBarrier(name, transferWrite)
	n["queries"] = countInto(b.dice, name, counters)
}

func countsBuffer(name string) node {
	if name == "wide-counts" {
		return node{"type": "uint64", "count": bufferWords / 2}
	}
	return node{"type": "uint", "count": bufferWords}
}

func countInto(d dice, buffer string, counters []string) node {
	queries := node{}
	first := d.below(4)
	for i, counter := range counters {
		queries[counter] = node{"buffer": buffer, "offset": 8 * (first + i)}
	}
	return queries
}

// countersFor picks among those that a driver has no freedom in.
func countersFor(d dice, n node, kind string) []string {
	counters := []string{"samples_passed"}
	switch {
	case kind == "compute" && driverHas("pipelineStatisticsQuery"):
		return []string{"compute_shader_invocations"}
	case kind == "compute":
		return nil
	case n["mesh_shader"] != nil:
		counters = append(counters, "mesh_shader_invocations", "mesh_primitives_generated")
	case driverHas("pipelineStatisticsQuery"):
		counters = append(counters, "input_assembly_primitives", "input_assembly_vertices")
	}
	first := pick(d, 0, 0, d.below(len(counters)))
	return counters[first : first+1+d.below(len(counters)-first)]
}

// countOrSkip may give a draw of a run queries, or a predicate that is an earlier draw's count.
func (r *drawRun) countOrSkip(n node) {
	switch name := pick(r.dice, "counts", "counts", "wide-counts"); {
	case r.dice.oneIn(4):
		r.buffers[name] = countsBuffer(name)
		n["queries"] = countInto(r.dice, name, countersFor(r.dice, n, "draw"))
	case r.buffers[name] != nil && driverHas("conditionalRendering") && r.dice.oneIn(3):
		n["predicate"] = node{"buffer": name, "offset": 8 * r.dice.below(4), "inverted": r.dice.oneIn(2)}
	}
}

// unseenAccess is one to a buffer that the layers do not follow: by a predicate, or by a draw with a mesh shader.
type unseenAccess struct {
	buffer *plan.Resource
	scope  plan.Scope
}

// unseenAccesses goes by the pass's work, and not by the uses that the barriers come from.
func unseenAccesses(pass *plan.Pass) (accesses []unseenAccess) {
	add := func(r *plan.Resource, stage vk.PipelineStageFlags, access vk.AccessFlags) {
		if r != nil && r.IsBuffer() {
			accesses = append(accesses, unseenAccess{r, plan.Scope{Stage: stage, Access: access}})
		}
	}
	var predicate *plan.Predicate
	if dispatch, ok := pass.Work.(*plan.Dispatch); ok {
		predicate = dispatch.Predicate
	}
	draw := pass.Draw()
	if draw != nil {
		predicate = draw.Predicate
	}
	if predicate != nil {
		add(predicate.Buffer, vk.PipelineStageConditionalRenderingEXT, vk.AccessConditionalRenderingReadEXT)
	}
	for i := 0; draw != nil && draw.HasMeshShader() && i < len(draw.Objects); i++ {
		object := &draw.Objects[i]
		if object.Indirect != nil {
			add(object.Indirect.Buffer, vk.PipelineStageDrawIndirect, vk.AccessIndirectCommandRead)
			add(object.Indirect.CountBuffer, vk.PipelineStageDrawIndirect, vk.AccessIndirectCommandRead)
		}
		for _, d := range object.Arguments.Descriptors {
			for _, module := range draw.Program.Modules() {
				for _, b := range module.Bindings {
					isBound := b.Used && b.Set == d.Binding.Set && b.Binding == d.Binding.Number
					switch stage := module.Stage.PipelineStage(); {
					case !isBound:
					case d.Binding.Type == vk.DescriptorTypeUniformBuffer:
						add(d.View.Resource, stage, vk.AccessUniformRead)
					case b.Writes:
						add(d.View.Resource, stage, vk.AccessShaderWrite)
					case b.Reads:
						add(d.View.Resource, stage, vk.AccessShaderRead)
					}
				}
			}
		}
	}
	return accesses
}

func scopeHas(scope, wanted plan.Scope) bool {
	const anyStage = vk.PipelineStageAllCommands | vk.PipelineStageAllGraphics
	return scope.Stage&(wanted.Stage|anyStage) != 0 && scope.Access&(wanted.Access|vk.AccessMemoryRead|vk.AccessMemoryWrite) != 0
}

// checkUnseenAccesses wants each to have a use, a barrier that makes the last write visible to it, and a barrier before the next write.
func checkUnseenAccesses(p *plan.Plan) error {
	type history struct {
		written   bool
		since     []plan.Barrier // that write
		unordered bool           // an unseen access has had no barrier after it
	}
	buffers := map[*plan.Resource]history{}
	for n := range rehearsed {
		for _, step := range p.Frame(n).Steps {
			for _, b := range step.Barriers {
				h := buffers[b.View.Resource]
				buffers[b.View.Resource] = history{written: h.written, since: append(h.since, b)}
			}
			accesses := unseenAccesses(step.Pass)
			for _, a := range accesses {
				if use := step.Use(a.buffer.Whole()); use == nil || !scopeHas(use.Scope, a.scope) {
					return fmt.Errorf("an unseen access is not tracked: %s in %s", a.buffer.Name, step.Pass)
				}
				h := buffers[a.buffer]
				isOrdered := func(b plan.Barrier) bool { return a.scope.Access == vk.AccessShaderWrite || scopeHas(b.Dst, a.scope) }
				if h.written && !slices.ContainsFunc(h.since, isOrdered) {
					return fmt.Errorf("no barrier before an unseen access: %s in %s, frame %d", a.buffer.Name, step.Pass, n)
				}
			}
			for _, use := range step.Uses {
				r := use.View.Resource
				if use.Writes && buffers[r].unordered {
					return fmt.Errorf("no barrier after an unseen access: %s in %s, frame %d", r.Name, step.Pass, n)
				}
				if use.Writes {
					buffers[r] = history{written: true}
				}
			}
			for _, a := range accesses {
				h := buffers[a.buffer]
				h.unordered = true
				buffers[a.buffer] = h
			}
		}
	}
	return nil
}

func TestDamageToUnseenAccessesIsFound(t *testing.T) {
	const scene = `
buffers: {flag: {type: uint, count: 4}}
passes:
  - clear: {buffer: flag, value: 1}
  - draw: {mesh_shader: shaders/quad.mesh, fragment: shaders/holes.frag, groups: 1, bind: {pulled: flag}, predicate: flag}
  - present
`
	without := func(stage vk.PipelineStageFlags) func([]plan.Step) {
		return func(steps []plan.Step) {
			for i := range steps[1].Barriers {
				steps[1].Barriers[i].Dst.Stage &^= stage
			}
		}
	}
	for _, c := range []struct {
		want   string
		damage func([]plan.Step)
	}{
		{"<nil>", func([]plan.Step) {}},
		{"no barrier before", without(vk.PipelineStageConditionalRenderingEXT)},
		{"no barrier before", without(vk.PipelineStageMeshShaderEXT)},
		{"no barrier after", func(steps []plan.Step) { steps[0].Barriers = nil }},
		{"not tracked", func(steps []plan.Step) { steps[1].Uses = steps[1].Uses[:1] }},
	} {
		g, err := loadText(scene)
		if err != nil {
			t.Fatal(err)
		}
		p, found := g.Compile(graph.Target{})
		if p == nil {
			t.Fatal(found)
		}
		c.damage(p.Frames[0].Steps)
		if err := checkUnseenAccesses(p); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

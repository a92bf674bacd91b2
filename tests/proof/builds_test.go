package proof

// The layers do not follow a top level to its bottom levels, and cannot know that a structure is out of date. So the plan is checked.

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// buildState is what has happened to a structure, or to a buffer that one is built from.
type buildState struct {
	writtenAt    int // counts steps from 1, through all frames
	writtenIn    int // the frame
	isUnordered  bool
	wasLastWrite bool
}

type buildChecker struct {
	states      map[*plan.Resource]buildState
	moves       map[*plan.Resource]bool
	step, frame int
}

// checkBuilds goes by the descriptors and the geometries, and not by the uses.
func checkBuilds(p *plan.Plan) error {
	c := &buildChecker{states: map[*plan.Resource]buildState{}, moves: map[*plan.Resource]bool{}}
	for c.frame = range rehearsed {
		for _, step := range p.Frame(c.frame).Steps {
			c.step++
			if err := c.follow(step); err != nil {
				return fmt.Errorf("%w: in %s, frame %d", err, step.Pass, c.frame)
			}
		}
	}
	return nil
}

func (c *buildChecker) follow(step plan.Step) error {
	for _, b := range step.Barriers {
		state := c.states[b.View.Resource]
		state.isUnordered = false
		c.states[b.View.Resource] = state
	}
	for _, top := range boundStructures(step.Pass) {
		if c.moves[top] && c.states[top].writtenIn != c.frame {
			return fmt.Errorf("a structure is out of date: %s has moved", top.Name)
		}
		if err := c.readCurrent(top); err != nil {
			return err
		}
	}
	if build, isBuild := step.Pass.Work.(*plan.Build); isBuild {
		return c.build(build)
	}
	for _, use := range step.Uses {
		if r := use.View.Resource; use.Writes && r.BufferUsage&vk.BufferUsageAccelerationStructureBuildInputReadOnlyKHR != 0 {
			c.states[r] = buildState{writtenAt: c.step, isUnordered: true, wasLastWrite: true}
		}
	}
	return nil
}

func boundStructures(pass *plan.Pass) (tops []*plan.Resource) {
	_, calls := pass.Work.Calls()
	for _, call := range calls {
		for _, d := range call.Descriptors {
			if d.Binding.Type == vk.DescriptorTypeAccelerationStructureKHR {
				tops = append(tops, d.View.Resource)
			}
		}
	}
	return tops
}

func sourcesOf(r *plan.Resource) (sources []*plan.Resource) {
	for _, instance := range r.Structure.Instances {
		sources = append(sources, instance.Bottom)
	}
	for _, g := range r.Structure.Geometries {
		sources = append(sources, g.Data)
	}
	return sources
}

// readCurrent reads a structure and its bottom levels, none of which may be older than what it is built from.
func (c *buildChecker) readCurrent(r *plan.Resource) error {
	built := c.states[r].writtenAt
	if built == 0 {
		return fmt.Errorf("a structure is out of date: %s is not built", r.Name)
	}
	for _, source := range sourcesOf(r) {
		if c.states[source].writtenAt > built {
			return fmt.Errorf("a structure is out of date: %s is older than %s", r.Name, source.Name)
		}
		if !source.IsStructure() {
			continue
		}
		if err := c.readCurrent(source); err != nil {
			return err
		}
	}
	return c.access(r, false)
}

func (c *buildChecker) build(work *plan.Build) error {
	r := work.Structure
	for _, source := range sourcesOf(r) {
		if err := c.access(source, false); err != nil {
			return err
		}
	}
	if work.Mode == vk.BuildAccelerationStructureModeUpdateKHR && c.states[r].writtenAt == 0 {
		return fmt.Errorf("a structure is out of date: %s is updated before it is built", r.Name)
	}
	c.moves[r] = work.Instances != nil && len(work.Instances.Animated) > 0
	return c.access(r, true)
}

func (c *buildChecker) access(r *plan.Resource, writes bool) error {
	state := c.states[r]
	if state.isUnordered && (writes || state.wasLastWrite) {
		return fmt.Errorf("no barrier for a structure: %s", r.Name)
	}
	state.isUnordered = true
	state.wasLastWrite = writes
	if writes {
		state.writtenAt = c.step
		state.writtenIn = c.frame
	}
	c.states[r] = state
	return nil
}

func TestDamageToBuildsIsFound(t *testing.T) {
	const scene = `
meshes: {wall: {shape: plane}}
buffers: {out: {count: 4}}
acceleration_structures: {world: {instances: [{mesh: wall}]}}
passes:
  - compute: {shader: rays/push.comp, bind: {dst: wall.position}, groups: 1}
  - compute: {shader: rays/query.comp, bind: {world: world, dst: out}, groups: 1}
`
	const bottom, top = 1, 2
	for _, c := range []struct {
		want   string
		damage func([]plan.Step) []plan.Step
	}{
		{"<nil>", func(steps []plan.Step) []plan.Step { return steps }},
		{"is not built", func(steps []plan.Step) []plan.Step { return slices.Delete(steps, top, top+1) }},
		{"is older than wall.position", func(steps []plan.Step) []plan.Step { return slices.Insert(steps, top+1, steps[0]) }},
		{"no barrier for a structure: wall.position", func(steps []plan.Step) []plan.Step {
			steps[bottom].Barriers = nil
			return steps
		}},
		{"no barrier for a structure: wall (bottom level)", func(steps []plan.Step) []plan.Step {
			steps[top].Barriers = nil
			return steps
		}},
	} {
		g, err := loadText(scene)
		if err != nil {
			t.Fatal(err)
		}
		p, _ := g.Compile(graph.Target{})
		p.Frames[0].Steps = c.damage(p.Frames[0].Steps)
		if err := checkBuilds(p); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

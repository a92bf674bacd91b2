package lower

// A mesh's previous_position: its positions as the last frame left them, whatever moved them.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// positions returns the mesh's positions and the last frame's. Both are nil unless those are used, and can differ from the file's.
func (m *motion) positions() (now, previous *plan.Resource) {
	now = m.mesh.Made("position")
	previous = m.mesh.Made(mesh.PreviousPosition)
	changes := m.moved != nil || m.writers[now] != nil
	if previous == nil || !changes || !m.mesh.Data.Mesh.OffersPreviousPosition() {
		return nil, nil
	}
	return now, previous
}

// remember returns the passes that keep the positions, before the frame changes them.
func (m *motion) remember() []*pass {
	const numbersPerInvocation = 12 // as the shader has it
	now, previous := m.positions()
	if now == nil || m.once && m.writers[now] == nil {
		return nil
	}
	numbers := int(now.Bytes / 4)
	invocations := (numbers-1)/numbersPerInvocation + 1
	stamps := m.ownBuffer("(stamps)", make([]byte, 4*invocations), spirv.Uint, 1)
	uniforms := blockOf(0, numbers)
	frame := m.env.params.Number("frame", spec.Data{Pos: m.mesh.Pos, Text: "frame"})
	uniforms.Animated = []plan.Field{{Type: &spirv.Type{Scalar: spirv.Uint, Bits: 32, Rows: 1, Columns: 1}, Program: frame}}

	added := &addedPasses{env: m.env, like: plan.Pass{Pos: m.mesh.Pos, Added: previous.Name + " is used"}}
	added.add("compute", "remember "+now.Name, builtInDispatch{
		module:      shader.Remember(),
		invocations: invocations,
		buffers:     []*plan.Resource{nil, now, previous, stamps},
		uniforms:    uniforms,
	}.lower)
	added.handBack(previous)
	if m.moved == nil || m.once { // or else the animation does, after it has written them
		added.handBack(now)
	}
	return added.passes
}

// startPrevious adds to the scene's passes the copy that gives the first frame no motion.
// It comes after the last pass that writes the positions before the previous ones are used.
func (m *motion) startPrevious(passes []*pass) []*pass {
	now, previous := m.positions()
	if now == nil {
		return passes
	}
	added := &addedPasses{env: m.env, like: plan.Pass{Pos: m.mesh.Pos, Once: true, Added: "the first frame has none before it"}}
	place := 0
	for i, p := range passes {
		if p.out.Barrier() == nil && plan.FindUse(p.out.Uses, previous.Whole()) != nil {
			break
		}
		if slices.Contains(m.writers[now], p) {
			place = i + 1
			added.like.Number = p.out.Number
		}
	}
	added.add("copy", "start "+previous.Name, func(p *pass) {
		useCopy(p, &plan.Copy{From: allOfLevel(now, 0), To: allOfLevel(previous, 0)}, m.mesh.Pos, m.mesh.Pos)
	})
	added.handBack(now, previous)
	return slices.Insert(passes, place, added.passes...)
}

package lower

// The passes that move an animated model before the scene's own: its pose, and a dispatch that morphs and skins its vertices.

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// movingAttributes are in the order of rig.Moved.
var movingAttributes = [...]string{"position", "normal", "tangent"}

// motion is what changes a mesh's vertices from frame to frame.
type motion struct {
	env     *environment
	mesh    *resource.Mesh
	writers map[*plan.Resource][]*pass // of the scene

	time  *expression.Program // nil for a mesh without an animation
	moved []*plan.Resource    // by the animation: the first of movingAttributes, or none if nothing uses any
	once  bool                // the animation moves them in the first frame alone
}

// moveMeshes returns the passes with those that animate the meshes and keep their last positions.
// It moves only the buffers that have been asked for by now.
func moveMeshes(scene *spec.Scene, passes []*pass, env *environment) []*pass {
	var first []*pass
	var writers map[*plan.Resource][]*pass
	for _, entry := range scene.Meshes {
		m := &motion{env: env, mesh: env.resources.Mesh(entry.Name), time: animationTime(entry, env)}
		if m.mesh == nil || m.mesh.Data == nil {
			continue
		}
		if m.time != nil && m.mesh.Data.Rig != nil {
			m.findMoved()
		}
		if m.moved == nil && m.mesh.Made(mesh.PreviousPosition) == nil {
			continue
		}
		if writers == nil {
			writers = writersOfMeshes(passes)
		}
		m.writers = writers
		m.once = m.moved != nil && m.standsStill()
		first = slices.Concat(first, m.remember(), m.move())
		passes = m.startPrevious(passes)
	}
	return append(first, passes...)
}

// animationTime returns nil for a mesh without an animation, and after an error.
func animationTime(entry spec.Entry[spec.Mesh], env *environment) *expression.Program {
	source := entry.Value
	switch {
	case source.Broken:
		return nil
	case !source.File.Written():
		env.log.Inapplicable("a mesh that is not from a file",
			diag.KeyAt("animation", source.Animation.Pos), diag.KeyAt("time", source.Time.Pos))
		return nil
	case !source.Animation.Written():
		env.log.Inapplicable("a model without animation", diag.KeyAt("time", source.Time.Pos))
		return nil
	}
	if !source.Time.Written() {
		return env.params.Number("time", spec.Data{Pos: entry.Pos, Text: "time"})
	}
	return env.params.Number("time", source.Time.V)
}

func writersOfMeshes(passes []*pass) map[*plan.Resource][]*pass {
	writers := map[*plan.Resource][]*pass{}
	for _, p := range passes {
		for _, use := range p.out.Uses {
			if r := use.View.Resource; use.Writes && r.IsMeshPart {
				writers[r] = append(writers[r], p)
			}
		}
	}
	return writers
}

func (m *motion) findMoved() {
	count := 0
	if m.mesh.Made(mesh.PreviousPosition) != nil {
		count = 1
	}
	for i, name := range movingAttributes {
		if m.mesh.Made(name) != nil {
			count = i + 1
		}
	}
	for _, name := range movingAttributes[:count] {
		m.moved = append(m.moved, m.env.resources.MeshPart(m.mesh, name))
	}
}

// ownBuffer returns a buffer of the mesh that only the added passes use.
func (m *motion) ownBuffer(name string, data []byte, scalar spirv.Scalar, components int) *plan.Resource {
	return m.env.resources.DerivedPart(m.mesh, name, func() resource.Part { return resource.Packed(data, scalar, components) })
}

// standsStill reports whether it is enough to move the model once.
func (m *motion) standsStill() bool {
	// A pass that deforms it in every frame must find the pose again, and not its own last result.
	isDeformed := slices.ContainsFunc(m.moved, func(r *plan.Resource) bool {
		return slices.ContainsFunc(m.writers[r], func(p *pass) bool { return !p.out.Once })
	})
	// Another time for a once pass makes new buffers, which would have no last positions.
	showsSlider := m.time.UsesNames() && m.mesh.Made(mesh.PreviousPosition) != nil
	return m.time.Varies() == "" && !isDeformed && !showsSlider
}

func (m *motion) move() []*pass {
	if m.moved == nil {
		return nil
	}
	animation := m.mesh.Data.Rig
	pose := m.ownBuffer("(pose)", make([]byte, animation.PoseBytes()), spirv.Float, 4)
	pose.IsRemade = !m.once
	added := &addedPasses{env: m.env, like: plan.Pass{Pos: m.mesh.Pos, Once: m.once, Added: m.mesh.Name + " has an animation"}}
	added.add("pose", "pose "+m.mesh.Name, func(p *pass) {
		p.out.Work = &plan.Pose{Rig: animation, Time: m.time, Buffer: pose}
		p.out.Remembers = m.time.Remembers()
		p.draft.UseBuffer(plan.TransferWrite(pose.Whole(), m.mesh.Pos, "pose", false), vk.BufferUsageTransferDst)
	})
	added.add("compute", "move "+m.mesh.Name, m.dispatch(pose).lower)
	added.handBack(m.moved...)
	for _, buffer := range m.moved {
		buffer.IsRemade = !m.once
		m.warnOfOnceWriters(buffer)
	}
	if m.mesh.Made(mesh.PreviousPosition) != nil { // the next frame reads them
		m.moved[0].IsRemade = false
	}
	return added.passes
}

func (m *motion) dispatch(pose *plan.Resource) builtInDispatch {
	const morphsID, flatNormalsID = 0, 1
	animation := m.mesh.Data.Rig
	moved := rig.Moved(len(m.moved))
	records := m.mesh.Data.Records(moved)
	constants := map[uint32]uint64{morphsID: uint64(min(len(animation.Deltas), 1))}
	if moved >= rig.MovesNormals {
		constants[flatNormalsID] = uint64(min(len(animation.FlatTriangles), 1))
	}
	vertices := animation.Bind.Vertices
	rigBuffer := m.ownBuffer("(rig)", load.BytesOf(records.Words), spirv.Uint, 4)
	return builtInDispatch{
		module:      m.env.specialized(shader.Move(len(m.moved)), constants, m.mesh.Pos),
		invocations: vertices,
		buffers:     append([]*plan.Resource{pose, rigBuffer}, m.moved...),
		push:        blockOf(vertices, records.FirstLink, records.FirstTangent, animation.FirstWeight()),
	}
}

func (m *motion) warnOfOnceWriters(buffer *plan.Resource) {
	for _, p := range m.writers[buffer] {
		if p.out.Once && !m.once {
			m.env.log.Warnf(p.out.Pos, diag.Conflict, "%s writes %s once, and the animation writes it anew in the next frame", p.out, buffer.Name).
				Relate(m.mesh.Pos, "the animated model").
				Hintf("remove once, or give %s a time that is a plain number", m.mesh.Name)
		}
	}
}

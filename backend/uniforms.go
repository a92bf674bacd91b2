package backend

import (
	"slices"

	"github.com/vkrun/vkrun/internal/expression"
	"github.com/vkrun/vkrun/internal/plan"
)

// spareSlots lets the buffer outlive a recreation that changes the number of images.
const spareSlots = 4

// uniforms is one mapped buffer: the constant blocks, then the animated ones again for each slot.
type uniforms struct {
	buffer    *object
	offsets   map[*plan.Block]uint64
	animated  []placedBlock
	slotBytes uint64
	slots     int
	pushes    map[*plan.Block][]byte
	pushing   []placedBlock // the animated push constants
	scratch   expression.Value
}

type placedBlock struct {
	*plan.Block
	offset uint64
	data   []byte
}

// argumentsOf returns what each draw call or dispatch of a pass is given.
func argumentsOf(pass *plan.Pass) (all []*plan.Arguments) {
	switch work := pass.Work.(type) {
	case *plan.Dispatch:
		all = append(all, &work.Arguments)
	case *plan.Draw:
		for i := range work.Objects {
			all = append(all, &work.Objects[i].Arguments)
		}
	}
	return all
}

func newUniforms(p *plan.Plan, slots int, s, old *store) (*uniforms, error) {
	u := &uniforms{offsets: map[*plan.Block]uint64{}, pushes: map[*plan.Block][]byte{}, slots: slots}
	alignment, constantBytes := uint64(s.adapter.Limits["minUniformBufferOffsetAlignment"][0]), uint64(0)
	for _, step := range p.Frames[0].Steps { // the first frame has every pass that has a shader
		for _, arguments := range argumentsOf(step.Pass) {
			if push := arguments.Push; push != nil && len(push.Animated) > 0 {
				u.pushes[push] = slices.Clone(push.Data)
				u.pushing = append(u.pushing, placedBlock{Block: push, data: u.pushes[push]})
			}
			for _, descriptor := range arguments.Descriptors {
				switch block := descriptor.Block; {
				case block == nil:
				case len(block.Animated) > 0:
					u.animated = append(u.animated, placedBlock{Block: block, offset: u.slotBytes})
					u.slotBytes += plan.AlignUp(uint64(len(block.Data)), alignment)
				default:
					u.offsets[block] = constantBytes
					constantBytes += plan.AlignUp(uint64(len(block.Data)), alignment)
				}
			}
		}
	}
	for i := range u.animated {
		u.animated[i].offset += constantBytes
		u.offsets[u.animated[i].Block] = u.animated[i].offset
	}
	if len(u.offsets) == 0 {
		return u, nil
	}
	var err error
	u.buffer, err = s.mappedBuffer(constantBytes+uint64(slots)*u.slotBytes, spareSlots*u.slotBytes, old)
	return u, err
}

func (u *uniforms) offset(block *plan.Block, slot int) uint64 {
	if len(block.Animated) == 0 {
		return u.offsets[block]
	}
	return u.offsets[block] + uint64(slot)*u.slotBytes
}

// writeConstants comes last in making a stage, since the buffer may be the one that the old stage still uses.
func (u *uniforms) writeConstants() {
	for block := range u.offsets {
		for slot := range u.slots {
			copy(u.buffer.mapped[u.offset(block, slot):], block.Data)
		}
	}
}

// update evaluates the animated members for a slot whose last frame is over.
func (u *uniforms) update(slot int, in *expression.Inputs) {
	for _, block := range u.animated {
		block.Update(u.buffer.mapped[block.offset+uint64(slot)*u.slotBytes:], in, &u.scratch)
	}
	for _, block := range u.pushing {
		block.Update(block.data, in, &u.scratch)
	}
}

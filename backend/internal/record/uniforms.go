package record

import (
	"encoding/binary"
	"runtime"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/plan"
)

// spareImages leaves room in the buffer, so that it outlives a swapchain recreation that adds images.
const spareImages = 4

// uniforms is one mapped buffer: first the constant blocks, then a copy of the animated ones for each swapchain image.
// It also has the present values of the push constants.
type uniforms struct {
	buffer        *resource.Object
	offsets       map[*plan.Block]uint64 // for the first image
	animated      []placedBlock
	bytesPerImage uint64
	images        int

	pushData map[*plan.Block][]byte
	pushes   []pushBlock // the same, as a list
	records  []placedRecord

	resolution [2]float64
	crew       *expression.Crew // works out all animated members
	members    []placedMember   // by item of the crew
	image      int              // whose copy is being written
}

// placedMember is an animated member, and the bytes of its block from the first image's copy on.
type placedMember struct {
	field    plan.Field
	data     []byte
	perImage uint64 // 0 for a push constant, which has one copy
}

type placedBlock struct {
	block  *plan.Block
	offset uint64
}

type pushBlock struct {
	block *plan.Block
	data  []byte
}

func newUniforms(d *device.Device, p *plan.Plan, images int, resources, old *resource.Set) (*uniforms, error) {
	u := &uniforms{offsets: map[*plan.Block]uint64{}, pushData: map[*plan.Block][]byte{}, images: images,
		resolution: [2]float64{float64(p.Extent.Width), float64(p.Extent.Height)}}
	alignment := uint64(d.Physical.Caps.Limits["minUniformBufferOffsetAlignment"][0])
	if slices.ContainsFunc(p.Resources, (*plan.Resource).IsStructure) {
		alignment = max(alignment, plan.InstanceAlignment)
	}
	constantBytes := uint64(0)
	place := func(block *plan.Block) {
		if _, isPlaced := u.offsets[block]; block == nil || isPlaced {
			return
		}
		u.offsets[block] = constantBytes
		bytes := plan.AlignUp(uint64(len(block.Data)), alignment)
		if len(block.Animated) == 0 {
			constantBytes += bytes
			return
		}
		u.animated = append(u.animated, placedBlock{block, u.bytesPerImage})
		u.bytesPerImage += bytes
	}
	for _, step := range p.Frames[0].Steps { // the first frame has every pass that has a shader
		place(plan.InstancesOf(step.Pass.Work))
		_, calls := step.Pass.Work.Calls()
		for _, arguments := range calls {
			if push := arguments.Push; push != nil {
				u.pushData[push] = slices.Clone(push.Data)
				writeAddresses(u.pushData[push], push, resources)
				u.pushes = append(u.pushes, pushBlock{push, u.pushData[push]})
			}
			for _, descriptor := range arguments.Descriptors {
				place(descriptor.Block)
			}
		}
	}
	for i := range u.animated {
		u.animated[i].offset += constantBytes
		u.offsets[u.animated[i].block] = u.animated[i].offset
	}
	if len(u.offsets) > 0 {
		var err error
		u.buffer, err = resources.UniformBuffer(constantBytes+uint64(images)*u.bytesPerImage, spareImages*u.bytesPerImage, old)
		if err != nil {
			return nil, err
		}
	}
	u.gatherMembers()
	return u, nil
}

// gatherMembers makes the crew for the blocks' animated members.
func (u *uniforms) gatherMembers() {
	var items []expression.Item
	u.members = nil
	gather := func(block *plan.Block, data []byte, perImage uint64) {
		for _, field := range block.Animated {
			items = append(items, expression.Item{Program: field.Program, TargetSize: block.TargetSize})
			u.members = append(u.members, placedMember{field, data, perImage})
		}
	}
	for _, placed := range u.animated {
		gather(placed.block, u.buffer.Mapped[placed.offset:], u.bytesPerImage)
	}
	for _, push := range u.pushes {
		gather(push.block, push.data, 0)
	}
	for _, record := range u.records {
		gather(record.block, record.data, record.perImage)
	}
	u.crew = expression.NewCrew(u.resolution, items, runtime.GOMAXPROCS(0), func(item int, value *expression.Value) {
		m := &u.members[item]
		m.field.Store(m.data[uint64(u.image)*m.perImage:], value)
	})
}

func (u *uniforms) offset(block *plan.Block, image int) uint64 {
	if len(block.Animated) == 0 {
		return u.offsets[block]
	}
	return u.offsets[block] + uint64(image)*u.bytesPerImage
}

// writeConstants must come after all that can fail: the buffer may be shared with the old plan, which would then run on.
func (u *uniforms) writeConstants(resources *resource.Set) {
	u.writeRecords(resources)
	for block := range u.offsets {
		for image := range u.images {
			data := u.buffer.Mapped[u.offset(block, image):]
			copy(data, block.Data)
			writeAddresses(data, block, resources)
		}
	}
}

func writeAddresses(data []byte, block *plan.Block, resources *resource.Set) {
	for _, address := range block.Addresses {
		binary.LittleEndian.PutUint64(data[address.Offset:], resources.Object(address.Buffer).Address())
	}
}

// update evaluates the animated members for a swapchain image, whose last frame must be over.
func (u *uniforms) update(image int, in *expression.Inputs) {
	in.Resolution = u.resolution
	u.image = image
	u.crew.Eval(in)
}

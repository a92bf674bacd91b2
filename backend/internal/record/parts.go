package record

// Runs a frame in parts, so that the host can read between its passes.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Reader reads resources as they are at one point of a frame. It is good until more of the plan runs.
type Reader struct {
	prepared *Prepared
	frame    int
	states   map[*plan.Resource]plan.States
}

// RunInParts runs the next frame on the first image. After each step that stopsAfter picks, it waits and calls look.
// What can be read there is in the step's After. It cannot stop inside a render pass, so the plan ends one wherever the host reads.
func (p *Prepared) RunInParts(in *expression.Inputs, stopsAfter func(*plan.Step) bool, look func(step int, reader *Reader) error) error {
	steps := p.Plan.Frame(p.framesRun).Steps
	parity := p.framesRun % p.parities
	p.updateUniforms(0, in)
	r := p.newRecorder(0, parity)
	r.uploadKeyboards(p.framesRun)
	last := -1
	for run := range plan.Runs(steps) {
		last += len(run)
		r.record(run...)
		if r.err != nil {
			return r.err
		}
		stops := stopsAfter(&steps[last])
		if !stops && last < len(steps)-1 {
			continue
		}
		err := p.pool.Run(r.commands)
		if err == nil && stops {
			err = look(last, &Reader{prepared: p, frame: p.framesRun, states: steps[last].After})
		}
		if err != nil {
			return err
		}
		r = p.newRecorder(0, parity)
	}
	p.Submitted()
	return nil
}

// AfterFrame returns a reader of what the last frame left.
func (p *Prepared) AfterFrame() *Reader {
	reader := &Reader{prepared: p, frame: p.framesRun - 1}
	if reader.frame >= 0 {
		reader.states = p.Plan.Frame(reader.frame).End
	}
	return reader
}

// begin returns a recorder that sees the resources as the reader's frame does, and the states of the view.
func (r *Reader) begin(view plan.View) (*recorder, plan.States, error) {
	if r.frame < 0 {
		return nil, nil, fmt.Errorf("%s cannot be read before the first frame", view)
	}
	states := r.states[view.Resource].In(view)
	isUndefined := func(s plan.State) bool { return s.Layout == vk.ImageLayoutUndefined }
	if states == nil || view.Resource.IsImage() && slices.ContainsFunc(states, isUndefined) {
		return nil, nil, fmt.Errorf("%s holds nothing after frame %d: expect it or keep it, and write it in that frame", view, r.frame)
	}
	return r.prepared.newRecorder(0, r.frame%r.prepared.parities), states, nil
}

// Pixels returns the first level and layer of a view.
func (r *Reader) Pixels(view plan.View, stencil bool) (*pixel.Image, error) {
	recorder, states, err := r.begin(firstPicture(view))
	if err != nil {
		return nil, err
	}
	return recorder.readPixels(view, states, stencil)
}

// Bytes returns all of a buffer.
func (r *Reader) Bytes(buffer *plan.Resource) ([]byte, error) {
	return r.BufferRange(buffer, 0, buffer.Bytes)
}

// BufferRange returns a part of a buffer.
func (r *Reader) BufferRange(buffer *plan.Resource, offset, bytes uint64) ([]byte, error) {
	recorder, states, err := r.begin(buffer.Whole())
	if err == nil {
		err = r.prepared.readBuffer.reserve(r.prepared.device, bytes)
	}
	if err != nil {
		return nil, err
	}
	o := recorder.object(buffer)
	into := r.prepared.readBuffer.object
	recorder.add(o.Barrier(plan.Barrier{Src: states[0].Pending, Dst: resource.TransferRead}))
	recorder.add(resource.CopyBuffer(o, into, vk.BufferCopy{SrcOffset: offset, Size: bytes}))
	data, err := recorder.finishRead(into, resource.TransferWrite, bytes)
	return slices.Clone(data), err
}

// Uniforms returns the bytes that the frame's shaders get for a block.
func (r *Reader) Uniforms(block *plan.Block) []byte {
	u := r.prepared.uniforms
	if i := slices.IndexFunc(u.records, func(record placedRecord) bool { return record.block == block }); i >= 0 {
		return slices.Clone(u.records[i].data[:len(block.Data)])
	}
	if data, isPushed := u.pushData[block]; isPushed {
		return slices.Clone(data)
	} else if len(block.Animated) > 0 {
		return slices.Clone(u.buffer.Mapped[u.offset(block, 0):][:len(block.Data)])
	}
	return block.Data
}

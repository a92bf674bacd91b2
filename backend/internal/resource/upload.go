package resource

// Gives persistent resources their first contents, and the layouts that the plan starts from.

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

const transferSrc, transferDst = vk.ImageLayoutTransferSrcOptimal, vk.ImageLayoutTransferDstOptimal

// upload is a persistent resource, and where its first contents come from.
type upload struct {
	resource *plan.Resource
	to       *group
	from     *group // of an earlier plan, if that has the contents; it may be to itself

	data   []byte // what goes through the staging buffer
	offset uint64 // and where
}

func (u *upload) ownData() []byte {
	switch r := u.resource; {
	case u.from != nil:
		return nil
	case r.Texture != nil:
		return pixel.FromTexture(r.Texture, r.Image.Format)
	default:
		return r.FirstBytes()
	}
}

// uploader gathers the commands of all the uploads.
type uploader struct {
	staging  *Object
	commands []device.Command
	last     Barriers // from the uploads to the first frame
}

// Upload fills the persistent resources, and waits for that.
func (s *Set) Upload(pool *device.CommandPool) (err error) {
	uploads := s.uploads
	if s.uploads = nil; len(uploads) == 0 {
		return nil
	}
	var made device.Cleanup
	defer s.device.Release(&made)
	var work uploader
	if work.staging, err = newStagingBuffer(s.device, &made, uploads); err != nil {
		return err
	}
	for _, u := range uploads {
		if u.resource.IsBuffer {
			work.fillBuffer(u)
		} else {
			work.fillImage(u, s.plan.Start[u.resource])
		}
	}
	if err := pool.Run(append(work.commands, work.last.Command(s.device))); err != nil {
		return err
	}
	for _, u := range uploads {
		u.to.states = s.plan.Start[u.resource]
	}
	return nil
}

// newStagingBuffer returns a buffer with the data of all the uploads, or nil if they have none.
func newStagingBuffer(d *device.Device, made *device.Cleanup, uploads []upload) (*Object, error) {
	var bytes uint64
	var staged []*plan.Resource
	for i := range uploads {
		u := &uploads[i]
		if u.data = u.ownData(); len(u.data) > 0 {
			u.offset = plan.AlignUp(bytes, 4*uint64(max(u.resource.Image.Format.Info().Bytes, 1))) // a multiple of 4 and of a texel's size
			bytes, staged = u.offset+uint64(len(u.data)), append(staged, u.resource)
		}
	}
	if bytes == 0 {
		return nil, nil
	}
	staging, err := NewBuffer(d, made, "that stages "+namesOf(staged), bytes, vk.BufferUsageTransferSrc, device.ToDevice)
	if err != nil {
		return nil, err
	}
	for _, u := range uploads {
		copy(staging.Mapped[u.offset:], u.data)
	}
	return staging, nil
}

func (w *uploader) add(commands ...device.Command) { w.commands = append(w.commands, commands...) }

// firstUses is the destination scope of the barrier after an upload: the plan's uses, and any reading back.
func firstUses(r *plan.Resource) plan.Scope {
	if r.HistoryPair != nil {
		return r.Scope.Union(r.HistoryPair.Scope).Union(TransferRead)
	}
	return r.Scope.Union(TransferRead)
}

func (w *uploader) fillBuffer(u upload) {
	o, src := u.to.objects[0], TransferWrite
	switch {
	case u.from == u.to:
		src = AnyWrite
	case u.from != nil:
		from := u.from.objects[0]
		w.add(from.Barrier(plan.Barrier{Src: AnyWrite, Dst: TransferRead}), CopyBuffer(from, o, vk.BufferCopy{Size: o.Bytes}))
	default:
		w.copyAndZero(o, u.offset, uint64(len(u.data)))
	}
	w.last.Add(o, plan.Barrier{Src: src, Dst: firstUses(u.resource)})
}

// copyAndZero copies the first bytes of a buffer from the staging buffer, and zeroes the rest.
func (w *uploader) copyAndZero(o *Object, offset, bytes uint64) {
	switch {
	case bytes >= o.Bytes:
	case bytes%4 == 0:
		w.add(o.Fill(bytes, 0))
	default: // a fill cannot begin inside a word, so it covers the whole buffer, before the copy
		w.add(o.Fill(0, 0), o.Barrier(plan.Barrier{Src: TransferWrite, Dst: TransferWrite}))
	}
	if bytes > 0 {
		w.add(CopyBuffer(w.staging, o, vk.BufferCopy{SrcOffset: offset, Size: bytes}))
	}
}

func (w *uploader) fillImage(u upload, start plan.States) {
	r, o := u.resource, u.to.objects[0]
	states, src := plan.States{{View: r.Whole(), Layout: transferDst}}, TransferWrite
	if u.from != u.to {
		w.add(o.Barrier(plan.Barrier{View: r.Whole(), To: transferDst, Dst: TransferWrite}))
	}
	switch {
	case u.from == u.to:
		states, src = u.from.states.In(r.Whole()), AnyWrite
	case u.from != nil:
		w.copyContents(u.from, o)
	case r.Texture != nil:
		w.add(CopyBufferToImage(w.staging, u.offset, o.WholeArea(r.Level(0), transferDst)))
		states = w.generateMipmaps(r, o)
	default:
		w.add(o.Clear(r.Whole(), transferDst, vk.ClearValue{}))
	}
	for _, state := range states {
		for _, wanted := range start.In(state.View) {
			w.last.Add(o, plan.Barrier{View: wanted.View, From: state.Layout, To: wanted.Layout, Src: src, Dst: firstUses(r)})
		}
	}
}

// copyContents copies an earlier plan's image, and leaves it in its layouts: that plan runs on if this one fails.
func (w *uploader) copyContents(from *group, to *Object) {
	source := from.objects[0]
	for _, state := range from.states {
		w.add(source.Barrier(plan.Barrier{View: state.View, From: state.Layout, To: transferSrc, Src: AnyWrite, Dst: TransferRead}))
		for level := state.View; level.Levels > 0; level.Level, level.Levels = level.Level+1, level.Levels-1 {
			w.add(CopyImage(source.WholeArea(level, transferSrc), to.WholeArea(level, transferDst)))
		}
		w.add(source.Barrier(plan.Barrier{View: state.View, From: transferSrc, To: state.Layout, Src: TransferRead}))
	}
}

// generateMipmaps blits each level from the one before, and returns the layouts that it leaves them in.
func (w *uploader) generateMipmaps(r *plan.Resource, o *Object) (states plan.States) {
	filter := vk.FilterLinear
	if numeric := r.Image.Format.Numeric(); numeric == vk.Uint || numeric == vk.Sint {
		filter = vk.FilterNearest
	}
	last := r.Image.Levels - 1
	for level := range last {
		w.add(o.Barrier(plan.Barrier{View: r.Level(level), From: transferDst, To: transferSrc, Src: TransferWrite, Dst: TransferRead}),
			Blit(o.WholeArea(r.Level(level), transferSrc), o.WholeArea(r.Level(level+1), transferDst), filter))
		states = append(states, plan.State{View: r.Level(level), Layout: transferSrc})
	}
	return append(states, plan.State{View: r.Level(last), Layout: transferDst})
}

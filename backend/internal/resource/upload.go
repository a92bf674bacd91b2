package resource

// Gives persistent resources their first contents, and the layouts that the plan starts from.

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

const transferSrc, transferDst = vk.ImageLayoutTransferSrcOptimal, vk.ImageLayoutTransferDstOptimal

// upload is a persistent resource, and where its first contents come from.
type upload struct {
	resource *plan.Resource
	to       *group
	from     *group // of an earlier plan, if that has the contents; it may be to itself
}

// uploader gathers the commands of all the uploads.
type uploader struct {
	pool     *device.CommandPool
	made     *device.Cleanup // what lasts until the uploads are done
	staging  *Object
	staged   uint64                // how much of it is in use
	err      error                 // the first failure
	pending  map[*plan.Texture]int // how many uploads still need each
	released int64                 // bytes that the system has not got back
	commands []device.Command
	last     Barriers // from the uploads to the first frame
}

// Upload fills the persistent resources, and waits for that.
func (s *Set) Upload(pool *device.CommandPool) (err error) {
	uploads := s.uploads
	s.uploads = nil
	if len(uploads) == 0 {
		return nil
	}
	var made device.Cleanup
	defer s.device.Release(&made)
	work := uploader{pool: pool, made: &made, pending: map[*plan.Texture]int{}}
	for _, u := range uploads {
		if u.from == nil {
			work.pending[u.resource.Texture]++
		}
	}
	work.staging, err = newStagingBuffer(s.device, &made, uploads)
	if err != nil {
		return err
	}
	for _, u := range uploads {
		switch u.resource.Kind {
		case plan.BufferKind:
			work.fillBuffer(u)
			work.writeAddresses(u, s)
		case plan.StructureKind:
			work.keepStructure(u)
		case plan.ImageKind:
			work.fillImage(u, s.plan.Start[u.resource])
		}
	}
	work.add(work.last.Command(s.device))
	work.submit()
	if work.err != nil {
		return work.err
	}
	for _, u := range uploads {
		u.to.states = s.plan.Start[u.resource]
	}
	return nil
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
	o := u.to.objects[0]
	src := TransferWrite
	switch {
	case u.from == u.to:
		src = AnyWrite
	case u.from != nil:
		from := u.from.objects[0]
		w.add(from.Barrier(plan.Barrier{Src: AnyWrite, Dst: TransferRead}), CopyBuffer(from, o, vk.BufferCopy{Size: o.Bytes}))
	default:
		w.copyAndZero(o, u.resource.FirstBytes())
	}
	w.last.Add(o, plan.Barrier{Src: src, Dst: firstUses(u.resource)})
}

// writeAddresses puts a buffer's addresses over its first contents, or over those that it takes from an earlier plan.
func (w *uploader) writeAddresses(u upload, s *Set) {
	areCurrent := u.from == u.to || u.from != nil && u.resource.ReceivesAddresses
	if u.resource.Addresses == nil || areCurrent {
		return
	}
	o := u.to.objects[0]
	w.add(o.Barrier(plan.Barrier{Src: TransferWrite, Dst: TransferWrite}))
	for _, address := range u.resource.Addresses {
		value := s.Object(address.Buffer).Address()
		w.add(o.setWord(uint64(address.Offset), uint32(value)), o.setWord(uint64(address.Offset)+4, uint32(value>>32)))
	}
}

// copyAndZero copies the first bytes of a buffer from the staging buffer, and zeroes the rest.
func (w *uploader) copyAndZero(o *Object, data []byte) {
	switch bytes := uint64(len(data)); {
	case bytes >= o.Bytes:
	case bytes%4 == 0:
		w.add(o.Fill(bytes, 0))
	default: // a fill cannot begin inside a word, so it covers the whole buffer, before the copy
		w.add(o.Fill(0, 0), o.Barrier(plan.Barrier{Src: TransferWrite, Dst: TransferWrite}))
	}
	w.copyBytes(o, data)
}

func (w *uploader) fillImage(u upload, start plan.States) {
	r := u.resource
	o := u.to.objects[0]
	states := plan.States{{View: r.Whole(), Layout: transferDst}}
	src := TransferWrite
	if u.from != u.to {
		w.add(o.Barrier(plan.Barrier{View: r.Whole(), To: transferDst, Dst: TransferWrite}))
	}
	switch {
	case u.from == u.to:
		states = u.from.states.In(r.Whole())
		src = AnyWrite
	case u.from != nil && !hasSizeOf(u.from.objects[0], r):
		w.resizeContents(u.from, o, r)
	case u.from != nil:
		w.copyContents(u.from, o)
	case r.Texture != nil:
		states = w.fillLevels(r, o)
	default:
		w.add(o.Clear(r.Whole(), transferDst, vk.ClearValue{}))
	}
	if u.from != u.to && readsBlocksAsZeros(o.device, r) {
		states = w.unpackBlocks(r, o)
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

// fillLevels copies the levels that the texture has, blits each of the others from the one before, and returns the layouts that it leaves them in.
func (w *uploader) fillLevels(r *plan.Resource, o *Object) (states plan.States) {
	filter := vk.FilterLinear
	if numeric := r.Image.Format.Numeric(); numeric == vk.Uint || numeric == vk.Sint {
		filter = vk.FilterNearest
	}
	for level := range r.StoredLevels() {
		w.copyLevel(r, o, level)
	}
	w.release(r.Texture)
	last := r.Image.Levels - 1
	for level := range last {
		if level+1 < r.StoredLevels() {
			states = append(states, plan.State{View: r.Level(level), Layout: transferDst})
			continue
		}
		w.add(o.Barrier(plan.Barrier{View: r.Level(level), From: transferDst, To: transferSrc, Src: TransferWrite, Dst: TransferRead}),
			Blit(o.WholeArea(r.Level(level), transferSrc), o.WholeArea(r.Level(level+1), transferDst), filter))
		states = append(states, plan.State{View: r.Level(level), Layout: transferSrc})
	}
	return append(states, plan.State{View: r.Level(last), Layout: transferDst})
}

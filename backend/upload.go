package backend

// Gives persistent resources their first contents, through a staging buffer, and the layouts that the plan starts from.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

type upload struct {
	*device
	items    []uploadItem
	start    map[*plan.Resource]plan.States
	staging  *object
	commands []command
	finish   barrierBatch
}

type uploadItem struct {
	*plan.Resource
	holding *holding
	before  *holding // that has its contents already, if any
}

func (item uploadItem) data() []byte {
	switch {
	case item.before != nil:
		return nil
	case item.Texture != nil:
		return pixel.FromTexture(item.Texture, item.Image.Format)
	}
	return item.Data
}

func (u *upload) run(pool *commandPool) error {
	var made cleanup
	defer func() { u.takeApart(made.release) }()
	data, offsets, bytes := make([][]byte, len(u.items)), make([]uint64, len(u.items)), uint64(0)
	var staged []*plan.Resource
	for i, item := range u.items {
		if data[i] = item.data(); len(data[i]) > 0 {
			offsets[i] = plan.AlignUp(bytes, 4*uint64(max(item.Image.Format.Info().Bytes, 1)))
			bytes, staged = offsets[i]+uint64(len(data[i])), append(staged, item.Resource)
		}
	}
	if bytes > 0 {
		var err error
		name := "that stages " + listed(staged[:min(len(staged), 8)], func(r *plan.Resource) string { return r.Name })
		if u.staging, err = u.newBuffer(&made, name, bytes, vk.BufferUsageTransferSrc, toDevice); err != nil {
			return err
		}
	}
	for i, item := range u.items {
		if len(data[i]) > 0 {
			copy(u.staging.mapped[offsets[i]:], data[i])
		}
		if item.IsBuffer {
			u.fillBuffer(item, offsets[i], uint64(len(data[i])))
		} else {
			u.fillImage(item, offsets[i])
		}
	}
	if len(u.items) > 0 {
		u.commands = append(u.commands, u.barriers(&u.finish))
	}
	if err := pool.run(u.commands); err != nil {
		return err
	}
	for _, item := range u.items {
		item.holding.layouts = layoutsByLevel(item.Resource, u.start[item.Resource])
	}
	return nil
}

func layoutsByLevel(r *plan.Resource, states plan.States) (layouts []vk.ImageLayout) {
	for level := range r.Image.Levels {
		layouts = append(layouts, states.In(r.Level(level))[0].Layout)
	}
	return layouts
}

func (u *upload) add(commands ...command) { u.commands = append(u.commands, commands...) }

// firstUses is what the last barrier of the upload holds back: the plan's uses, and any reading back.
func firstUses(r *plan.Resource) plan.Scope {
	if r.HistoryPair != nil {
		return r.Scope.Union(r.HistoryPair.Scope).Union(transferRead)
	}
	return r.Scope.Union(transferRead)
}

func (u *upload) fillBuffer(item uploadItem, offset, bytes uint64) {
	o, src := item.holding.objects[0], transferWrite
	switch {
	case item.before == item.holding:
		src = anyWrite
	case item.before != nil:
		from := item.before.objects[0]
		u.add(u.barrier(from, plan.Barrier{Src: anyWrite, Dst: transferRead}), u.copyBuffer(from, o, vk.BufferCopy{Size: o.bytes}))
	default:
		if bytes > 0 {
			u.add(u.copyBuffer(u.staging, o, vk.BufferCopy{SrcOffset: offset, Size: bytes}))
		}
		if rest := plan.AlignUp(bytes, 4); rest != bytes && bytes < o.bytes { // the word that the data ends in must end in zeros
			u.commands = slices.Insert(u.commands, len(u.commands)-1, u.fill(o, 0, 0), u.barrier(o, plan.Barrier{Src: transferWrite, Dst: transferWrite}))
		} else if rest < o.bytes {
			u.add(u.fill(o, rest, 0))
		}
	}
	u.finish.add(o, plan.Barrier{Src: src, Dst: firstUses(item.Resource)})
}

func (u *upload) fillImage(item uploadItem, offset uint64) {
	const source, destination = vk.ImageLayoutTransferSrcOptimal, vk.ImageLayoutTransferDstOptimal
	o := item.holding.objects[0]
	layouts, src := slices.Repeat([]vk.ImageLayout{destination}, o.Levels), transferWrite
	if item.before != item.holding {
		u.add(u.barrier(o, plan.Barrier{View: plan.View{Levels: o.Levels}, To: destination, Dst: transferWrite}))
	}
	switch {
	case item.before == item.holding:
		layouts, src = item.before.layouts, anyWrite
	case item.before != nil:
		from := item.before.objects[0]
		for level, layout := range item.before.layouts {
			region := wholeLevel(o, level)
			u.add(u.barrier(from, change(level, layout, source, anyWrite, transferRead)), u.copyImage(from, source, region, o, destination, region),
				u.barrier(from, change(level, source, layout, transferRead, plan.Scope{})))
		}
	case item.Texture != nil:
		u.add(u.copyPixels(u.staging, offset, o, destination, wholeLevel(o, 0), o.Format.Aspects(), true))
		filter := vk.FilterLinear
		if numeric := o.Format.Numeric(); numeric == vk.Uint || numeric == vk.Sint {
			filter = vk.FilterNearest
		}
		for level := 1; level < o.Levels; level++ {
			layouts[level-1] = source
			u.add(u.barrier(o, change(level-1, destination, source, transferWrite, transferRead)),
				u.blit(o, source, wholeLevel(o, level-1), o, destination, wholeLevel(o, level), filter))
		}
	default:
		u.add(u.clear(o, destination, o.subresources(o.Format.Aspects(), 0, o.Levels), vk.ClearValue{}))
	}
	for level, layout := range layouts {
		u.finish.add(o, change(level, layout, layoutsByLevel(item.Resource, u.start[item.Resource])[level], src, firstUses(item.Resource)))
	}
}

package lower

import (
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// storage is the way in which a shader may write a resource. The zero value is for every other use.
type storage uint8

const (
	notStorage   storage = iota
	storageBlock         // by a descriptor or an address
	storageTexels
	storageImage
)

func storageOfBuffer(usage vk.BufferUsageFlags) storage {
	switch usage {
	case vk.BufferUsageStorageBuffer, vk.BufferUsageShaderDeviceAddress:
		return storageBlock
	case vk.BufferUsageStorageTexelBuffer:
		return storageTexels
	}
	return notStorage
}

// access is one use before it is joined with others, and the bytes that it touches if it is of a part of a buffer.
// Barriers cover whole buffers, but inside one pass, ranges that do not overlap do not race.
type access struct {
	use      plan.Use
	storage  storage
	from, to uint64 // to is 0 for all of it
}

// canShare reports whether one pass can have both accesses, where they overlap. Reads go with reads, and a shader
// may read and write the same storage, since ordering that is its own business.
func (a access) canShare(b access) bool {
	onlyRead := !a.use.Writes && !b.use.Writes
	sameStorage := a.storage != notStorage && a.storage == b.storage
	return onlyRead || sameStorage
}

func (a access) racesWith(b access) bool {
	end := func(a access) uint64 {
		if a.to == 0 {
			return math.MaxUint64
		}
		return a.to
	}
	sharesBytes := a.from < end(b) && b.from < end(a)
	return (a.use.Writes || b.use.Writes) && a.use.View.Overlaps(b.use.View) && sharesBytes
}

// accessLog is the accesses so far, by resource.
type accessLog map[*plan.Resource]*accesses

type accesses struct{ reads, writes []access }

// race returns an earlier access that races with a, and that the caller does not allow.
func (l accessLog) race(a access, allowed func(earlier access) bool) (earlier access, found bool) {
	known := l[a.use.View.Resource]
	if known == nil {
		return earlier, false
	}
	candidates := [2][]access{known.writes}
	if a.use.Writes {
		candidates[1] = known.reads
	}
	for _, list := range candidates {
		if i := slices.IndexFunc(list, func(b access) bool { return a.racesWith(b) && !allowed(b) }); i >= 0 {
			return list[i], true
		}
	}
	return earlier, false
}

func (l *accessLog) add(a access) {
	if *l == nil {
		*l = accessLog{}
	}
	r := a.use.View.Resource
	if (*l)[r] == nil {
		(*l)[r] = &accesses{}
	}
	list := &(*l)[r].reads
	if a.use.Writes {
		list = &(*l)[r].writes
	}
	if n := len(*list); n == 0 || (*list)[n-1] != a {
		*list = append(*list, a)
	}
}

package draft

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

// manner is what decides whether an access can share memory with another, beside its use.
type manner struct {
	storage storage
	aspect  vk.ImageAspectFlags // that a shader samples, or reads as an input attachment
}

// Access is one use before it is joined with others, and the bytes that it touches if it is of a part of a buffer.
// Barriers cover whole buffers, but inside one pass, ranges that do not overlap do not race.
type Access struct {
	Use      plan.Use
	manner   manner
	From, To uint64 // To is 0 for all of it
}

// canShare reports whether one pass can have both accesses, where they overlap. Reads go with reads, and a shader
// may read and write the same storage, since ordering that is its own business.
func (a Access) canShare(b Access) bool {
	onlyRead := !a.Use.Writes && !b.Use.Writes
	sameStorage := a.manner.storage != notStorage && a.manner.storage == b.manner.storage
	return onlyRead || sameStorage
}

// RacesWith reports whether the two touch the same memory, and one of them writes it.
func (a Access) RacesWith(b Access) bool {
	end := func(a Access) uint64 {
		if a.To == 0 {
			return math.MaxUint64
		}
		return a.To
	}
	sharesBytes := a.From < end(b) && b.From < end(a)
	return (a.Use.Writes || b.Use.Writes) && a.Use.View.Overlaps(b.Use.View) && sharesBytes
}

// AccessLog is the accesses so far, by resource.
type AccessLog map[*plan.Resource]*accesses

type accesses struct{ reads, writes []Access }

// Race returns an earlier access that races with a, and that the caller does not allow.
func (l AccessLog) Race(a Access, allowed func(earlier Access) bool) (earlier Access, found bool) {
	known := l[a.Use.View.Resource]
	if known == nil {
		return earlier, false
	}
	candidates := [2][]Access{known.writes}
	if a.Use.Writes {
		candidates[1] = known.reads
	}
	for _, list := range candidates {
		if i := slices.IndexFunc(list, func(b Access) bool { return a.RacesWith(b) && !allowed(b) }); i >= 0 {
			return list[i], true
		}
	}
	return earlier, false
}

// Add notes an access.
func (l *AccessLog) Add(a Access) {
	if *l == nil {
		*l = AccessLog{}
	}
	r := a.Use.View.Resource
	if (*l)[r] == nil {
		(*l)[r] = &accesses{}
	}
	list := &(*l)[r].reads
	if a.Use.Writes {
		list = &(*l)[r].writes
	}
	if n := len(*list); n == 0 || (*list)[n-1] != a {
		*list = append(*list, a)
	}
}

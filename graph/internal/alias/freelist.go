package alias

import (
	"cmp"
	"math"
	"slices"
)

type span struct{ start, end uint64 }

// freeList is the free spans of a heap, in order. The last is as good as endless.
type freeList []span

func newFreeList() freeList { return freeList{{0, math.MaxInt64}} }

// take allocates from the first span that has room, and returns the offset.
func (f *freeList) take(bytes, alignment uint64) uint64 {
	i := slices.IndexFunc(*f, func(s span) bool { return alignUp(s.start, alignment)+bytes <= s.end })
	gap := (*f)[i]
	offset := alignUp(gap.start, alignment)
	rest := slices.DeleteFunc([]span{{gap.start, offset}, {offset + bytes, gap.end}}, func(s span) bool { return s.start == s.end })
	*f = slices.Replace(*f, i, i+1, rest...)
	return offset
}

// give frees a span, and joins it with its neighbours.
func (f *freeList) give(freed span) {
	from, _ := slices.BinarySearchFunc(*f, freed, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	to := from
	if from > 0 && (*f)[from-1].end == freed.start {
		from--
		freed.start = (*f)[from].start
	}
	if (*f)[to].start == freed.end {
		freed.end = (*f)[to].end
		to++
	}
	*f = slices.Replace(*f, from, to, freed)
}

func alignUp(offset, alignment uint64) uint64 {
	return (offset + alignment - 1) / alignment * alignment
}

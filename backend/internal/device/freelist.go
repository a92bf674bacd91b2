package device

import (
	"cmp"
	"slices"
)

// span is the bytes from start up to end.
type span struct{ start, end uint64 }

// freeList is the unused spans of a block, in order. No two touch, and none is empty.
type freeList []span

func alignUp(offset, alignment uint64) uint64 {
	return (offset + alignment - 1) / alignment * alignment
}

// take removes the first range of that size and alignment, and returns its offset.
func (l *freeList) take(size, alignment uint64) (offset uint64, ok bool) {
	for i, free := range *l {
		offset = alignUp(free.start, alignment)
		if offset+size <= free.end {
			*l = slices.Delete(*l, i, i+1)
			l.give(span{free.start, offset})
			l.give(span{offset + size, free.end})
			return offset, true
		}
	}
	return 0, false
}

// give adds a span, and joins it to those that it touches.
func (l *freeList) give(s span) {
	if s.start == s.end {
		return
	}
	list := *l
	from, _ := slices.BinarySearchFunc(list, s.start, func(free span, start uint64) int { return cmp.Compare(free.start, start) })
	to := from
	if to < len(list) && list[to].start == s.end {
		s.end = list[to].end
		to++
	}
	if from > 0 && list[from-1].end == s.start {
		s.start = list[from-1].start
		from--
	}
	*l = slices.Replace(list, from, to, s)
}

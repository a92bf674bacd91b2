package device

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFreeListNeverHandsOutAByteTwice(t *testing.T) {
	const size = 4096
	random := rand.New(rand.NewPCG(1, 2))
	list := freeList{{0, size}}
	var taken []span
	for range 5000 {
		bytes := 1 + random.Uint64N(200)
		alignment := uint64(1) << random.IntN(8)
		if offset, ok := list.take(bytes, alignment); ok {
			s := span{offset, offset + bytes}
			if offset%alignment != 0 || s.end > size || slices.ContainsFunc(taken, func(t span) bool { return t.start < s.end && s.start < t.end }) {
				t.Fatalf("got %v for an alignment of %d, beside %v", s, alignment, taken)
			}
			taken = append(taken, s)
		} else {
			i := random.IntN(len(taken))
			list.give(taken[i])
			taken = slices.Delete(taken, i, i+1)
		}
	}
	for _, s := range taken {
		list.give(s)
	}
	if !slices.Equal(list, freeList{{0, size}}) {
		t.Errorf("with everything given back, %v is free", list)
	}
}

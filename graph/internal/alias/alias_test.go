package alias

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func image(bytes uint64, first, last int) Image {
	return Image{Bytes: bytes, Alignment: 1, First: first, Last: last}
}

func TestHeapSizes(t *testing.T) {
	aligned, resized := image(10, 0, 0), image(10, 1, 1)
	aligned.Alignment, resized.Class.FollowsWindow = 256, true
	for name, c := range map[string]struct {
		images []Image
		want   []uint64
	}{
		"lives apart share":               {[]Image{image(10, 0, 1), image(8, 2, 3)}, []uint64{10}},
		"lives that meet in a pass don't": {[]Image{image(10, 0, 1), image(8, 1, 2)}, []uint64{18}},
		"two fit in a larger one's place": {[]Image{image(10, 0, 0), image(4, 1, 2), image(6, 1, 2)}, []uint64{10}},
		"the largest goes first":          {[]Image{image(1, 0, 1), image(1, 1, 2), image(8, 2, 2)}, []uint64{9}},
		"alignment":                       {[]Image{aligned, aligned}, []uint64{266}},
		"classes stay apart":              {[]Image{image(10, 0, 0), resized}, []uint64{10, 10}},
		"a heap has a largest size":       {[]Image{image(maxHeapBytes, 0, 0), image(5, 0, 0)}, []uint64{maxHeapBytes, 5}},
	} {
		var got []uint64
		for _, heap := range Place(c.images) {
			got = append(got, heap.Bytes)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got heaps of %d bytes, want %d", name, got, c.want)
		}
	}
}

func TestLivingImagesNeverOverlap(t *testing.T) {
	anyImage := rapid.Custom(func(t *rapid.T) Image {
		first := rapid.IntRange(0, 20).Draw(t, "first")
		return Image{Bytes: rapid.Uint64Range(1, 100).Draw(t, "bytes"), Alignment: 1 << rapid.IntRange(0, 5).Draw(t, "alignment"),
			First: first, Last: first + rapid.IntRange(0, 5).Draw(t, "life")}
	})
	rapid.Check(t, func(t *rapid.T) {
		images := rapid.SliceOfN(anyImage, 1, 2*maxImagesBySize).Draw(t, "images")
		heap := Place(images)[0]
		for i, p := range heap.Images {
			a := images[p.Index]
			if p.Offset%a.Alignment != 0 || p.Offset+a.Bytes > heap.Bytes || len(heap.Images) != len(images) {
				t.Fatalf("%v lies at %d of %d", a, p.Offset, heap.Bytes)
			}
			for _, q := range heap.Images[:i] {
				if b := images[q.Index]; a.First <= b.Last && b.First <= a.Last && p.Offset < q.Offset+b.Bytes && q.Offset < p.Offset+a.Bytes {
					t.Fatalf("%v at %d overlaps %v at %d", a, p.Offset, b, q.Offset)
				}
			}
		}
	})
}

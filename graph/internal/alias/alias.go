// Package alias places transient images in heaps, so that those whose lives do not overlap share memory.
//
// The tightest placement is NP-hard to find, so two heuristics run and the smaller heap wins. One goes
// through the frame in order, allocating and freeing as malloc would. The other takes the largest image
// first and gives it the lowest offset that is free for all of its life; it usually does better, but it
// compares every pair of images, so it runs only on a few.
//
// Images share a heap only if they can have the same memory types, and a resize replaces all or none of them.
package alias

import (
	"cmp"
	"slices"
)

const (
	// maxImagesBySize bounds the placement that compares every pair of images.
	maxImagesBySize = 128
	// maxHeapBytes is the least maxMemoryAllocationSize that Vulkan allows a device.
	maxHeapBytes = 1 << 30
)

// Image is a transient image, which lives from pass First to pass Last, both included.
type Image struct {
	Bytes, Alignment uint64
	First, Last      int
	Class            Class
}

// Class is what the images of one heap have in common.
type Class struct {
	MemoryTypes   uint32
	Lazy          bool
	FollowsWindow bool
}

// Heap is one allocation.
type Heap struct {
	Bytes  uint64
	Class  Class
	Images []Placement
}

// Placement is where in a heap the image of that index lies.
type Placement struct {
	Index  int
	Offset uint64
}

// Place returns heaps that hold each image once.
func Place(images []Image) (heaps []Heap) {
	var classes []Class
	members := map[Class][]int{}
	for i, image := range images {
		if members[image.Class] == nil {
			classes = append(classes, image.Class)
		}
		members[image.Class] = append(members[image.Class], i)
	}
	for _, class := range classes {
		heaps = appendHeaps(heaps, images, members[class])
	}
	return heaps
}

// appendHeaps places the images of those indexes in one heap or, if that would be too large, in several.
func appendHeaps(heaps []Heap, all []Image, indexes []int) []Heap {
	images := make([]Image, len(indexes))
	for i, index := range indexes {
		images[i] = all[index]
	}
	offsets, bytes := placeInOrder(images)
	if len(images) <= maxImagesBySize {
		if tighterOffsets, tighter := placeBySize(images); tighter <= bytes {
			offsets = tighterOffsets
			bytes = tighter
		}
	}
	if half := len(indexes) / 2; bytes > maxHeapBytes && half > 0 {
		return appendHeaps(appendHeaps(heaps, all, indexes[:half]), all, indexes[half:])
	}
	heap := Heap{Bytes: bytes, Class: images[0].Class}
	for i, index := range indexes {
		heap.Images = append(heap.Images, Placement{index, offsets[i]})
	}
	return append(heaps, heap)
}

func placeBySize(images []Image) (offsets []uint64, bytes uint64) {
	offsets = make([]uint64, len(images))
	var placed []int // by offset
	for _, i := range sortedIndexes(images, func(a, b Image) int { return cmp.Or(cmp.Compare(b.Bytes, a.Bytes), cmp.Compare(a.First, b.First)) }) {
		image := images[i]
		for _, k := range placed {
			if other := images[k]; other.First <= image.Last && image.First <= other.Last && offsets[k] < offsets[i]+image.Bytes {
				offsets[i] = max(offsets[i], alignUp(offsets[k]+other.Bytes, image.Alignment))
			}
		}
		at, _ := slices.BinarySearchFunc(placed, i, func(a, b int) int { return cmp.Compare(offsets[a], offsets[b]) })
		placed = slices.Insert(placed, at, i)
		bytes = max(bytes, offsets[i]+image.Bytes)
	}
	return offsets, bytes
}

func placeInOrder(images []Image) (offsets []uint64, bytes uint64) {
	offsets = make([]uint64, len(images))
	byLast := sortedIndexes(images, func(a, b Image) int { return cmp.Compare(a.Last, b.Last) })
	free := newFreeList()
	for _, i := range sortedIndexes(images, func(a, b Image) int { return cmp.Or(cmp.Compare(a.First, b.First), cmp.Compare(b.Bytes, a.Bytes)) }) {
		for ; images[byLast[0]].Last < images[i].First; byLast = byLast[1:] {
			ended := byLast[0]
			free.give(span{offsets[ended], offsets[ended] + images[ended].Bytes})
		}
		offsets[i] = free.take(images[i].Bytes, images[i].Alignment)
		bytes = max(bytes, offsets[i]+images[i].Bytes)
	}
	return offsets, bytes
}

func sortedIndexes(images []Image, compare func(a, b Image) int) []int {
	indexes := make([]int, len(images))
	for i := range indexes {
		indexes[i] = i
	}
	slices.SortStableFunc(indexes, func(a, b int) int { return compare(images[a], images[b]) })
	return indexes
}

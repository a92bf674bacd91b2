package resource

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Set is the objects of one plan, but for the swapchain's images.
type Set struct {
	device  *device.Device
	plan    *plan.Plan
	objects map[*plan.Resource]*Object
	groups  map[string]*group // by a persistent resource's identity, or a heap's description
	// filled has, by identity, the persistent contents that a later plan can take over.
	// It lacks those that a once pass has yet to write.
	filled map[string]*group
	// written has the names, by identity, of the contents that a pass of this plan or an earlier one writes.
	written map[string]string
	// identityOf has, by lineage, the images that keep their picture through a resize.
	identityOf map[string]string
	uploads    []upload // what Upload has to do
}

// group is some memory and the objects that are bound to it: a heap's images, or one other object.
// The sets of successive plans share it, and the last of them destroys it.
type group struct {
	objects []*Object
	made    device.Cleanup
	users   int
	states  plan.States // of a persistent image, between two plans
}

// NewSet makes a plan's objects, or shares them with the old set, which may be nil. They have no contents until Upload.
func NewSet(d *device.Device, made *device.Cleanup, p *plan.Plan, old *Set) (*Set, error) {
	s := &Set{device: d, plan: p, objects: map[*plan.Resource]*Object{}, groups: map[string]*group{}, filled: map[string]*group{}}
	made.Add(s.release)
	if old == nil {
		old = &Set{}
	}
	for _, heap := range p.Heaps {
		if err := s.addHeap(heap, old); err != nil {
			return nil, err
		}
	}
	for _, r := range p.Resources {
		if r.Persistent {
			if err := s.addPersistent(r, old); err != nil {
				return nil, err
			}
		}
	}
	s.noteWritten(old)
	if p.MayRegainPasses {
		s.keepAbsent(old)
	}
	s.noteLineages(old)
	return s, nil
}

// Object returns a resource's image or buffer. Of a history pair, it is the one that the resource has in even frames.
func (s *Set) Object(r *plan.Resource) *Object { return s.objects[r] }

// Holds reports whether contents of that identity are there for a later plan to take over.
func (s *Set) Holds(identity string) bool { return s.filled[identity] != nil }

// HoldsResized reports whether a later plan's image finds its picture here, at another size.
func (s *Set) HoldsResized(r *plan.Resource) bool {
	return !s.Holds(r.Identity) && s.contentsFor(r) != nil
}

// addGroup shares the old group, or if that is nil, creates a new one.
func (s *Set) addGroup(key string, old *group, create func(*group) error) (*group, error) {
	g := old
	if g == nil {
		g = &group{}
	}
	g.users++
	s.groups[key] = g
	if old != nil {
		return g, nil
	}
	return g, create(g)
}

func (s *Set) release() {
	for _, g := range s.groups {
		g.users--
		if g.users == 0 {
			g.made.Release()
		}
	}
}

func (s *Set) addHeap(heap *plan.Heap, old *Set) error {
	var key strings.Builder
	for _, image := range heap.Images {
		fmt.Fprintf(&key, "%q %v %d;", image.Name, image.Image, image.Offset)
	}
	g, err := s.addGroup(key.String(), old.groups[key.String()], func(g *group) error {
		// Alone, it starts at offset 0, which suits the alignment of every image in it.
		memory, err := allocate(s.device, &g.made, device.Request{
			What:    heapName(heap),
			Needs:   vk.MemoryRequirements{Size: heap.Bytes, MemoryTypeBits: heap.Types},
			Lazy:    heap.Lazy,
			IsImage: true,
			Alone:   true,
		})
		for i := 0; i < len(heap.Images) && err == nil; i++ {
			var o *Object
			o, err = newUnboundImage(s.device, &g.made, heap.Images[i].Name, heap.Images[i].Image)
			if err == nil {
				o.imageRequirements() // older validation layers warn of an image that is bound without this query
				g.objects = append(g.objects, o)
				err = o.bindImage(memory.Memory, heap.Images[i].Offset)
			}
		}
		return err
	})
	for i, o := range g.objects {
		s.objects[heap.Images[i]] = o
	}
	return err
}

func heapName(heap *plan.Heap) string {
	if len(heap.Images) > 1 {
		return "the images " + namesOf(heap.Images)
	}
	return "the image " + namesOf(heap.Images)
}

// namesOf lists the first few resources by name.
func namesOf(resources []*plan.Resource) string {
	const mostNamed = 8
	var names []string
	for _, r := range resources[:min(len(resources), mostNamed)] {
		names = append(names, r.Name)
	}
	if more := len(resources) - mostNamed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), more)
	}
	return strings.Join(names, ", ")
}

// canReuse reports whether the set has an object that is just what a later plan asks for a persistent resource.
func (s *Set) canReuse(r *plan.Resource) bool {
	g := s.filled[r.Identity]
	if g == nil {
		return false
	}
	o := g.objects[0]
	sameViews := o.Description.Mutable == r.Image.Mutable && o.Description.ViewUsage == r.Image.ViewUsage
	return o.Description.Usage == r.Image.Usage && sameViews && o.bufferUsage == r.BufferUsage
}

func (s *Set) addPersistent(r *plan.Resource, old *Set) error {
	var reused *group
	before := old.contentsFor(r)
	// The old plan runs on if this one fails, so new addresses cannot be written to its buffer.
	targetMoves := slices.ContainsFunc(r.Reaches, func(target *plan.Resource) bool { return !old.canReuse(target) })
	if old.canReuse(r) && !targetMoves {
		reused = before
	}
	g, err := s.addGroup(r.Identity, reused, func(g *group) (err error) {
		g.objects = make([]*Object, 1)
		switch r.Kind {
		case plan.BufferKind:
			g.objects[0], err = NewBuffer(s.device, &g.made, r.Name, plan.AlignUp(r.Bytes, 4), r.BufferUsage, device.OnDevice)
		case plan.StructureKind:
			g.objects[0], err = newStructure(s.device, &g.made, r)
		case plan.ImageKind:
			g.objects[0], err = NewImage(s.device, &g.made, r.Name, r.Image)
		}
		return err
	})
	s.objects[r] = g.objects[0]
	if before != nil {
		s.filled[r.Identity] = g
	}
	s.uploads = append(s.uploads, upload{resource: r, to: g, from: before})
	return err
}

// UniformBuffer returns a mapped buffer of at least that size. It is the old set's, which may be nil, if that is big enough.
// A new one is bigger by spare.
func (s *Set) UniformBuffer(bytes, spare uint64, old *Set) (*Object, error) {
	const key = "uniforms"
	usage := vk.BufferUsageUniformBuffer
	if slices.ContainsFunc(s.plan.Resources, (*plan.Resource).IsStructure) { // it has their instances too
		usage |= vk.BufferUsageAccelerationStructureBuildInputReadOnlyKHR | vk.BufferUsageShaderDeviceAddress
	}
	var reused *group
	if old != nil && old.groups[key] != nil {
		if o := old.groups[key].objects[0]; o.Bytes >= bytes && o.bufferUsage == usage {
			reused = old.groups[key]
		}
	}
	g, err := s.addGroup(key, reused, func(g *group) (err error) {
		g.objects = make([]*Object, 1)
		g.objects[0], err = NewBuffer(s.device, &g.made, "of uniforms", bytes+spare, usage, device.ToDevice)
		return err
	})
	return g.objects[0], err
}

// NoteLastFrame notes how the last frame left the persistent resources, for the plan that takes them over.
// If that frame was odd, each history pair had its objects swapped. The pair swaps again for the next
// frame, unless that is to be a repeat of the last.
func (s *Set) NoteLastFrame(last *plan.Frame, odd, repeat bool) {
	for _, r := range s.plan.Resources {
		if !r.Persistent {
			continue
		}
		owner, next := r, r // whose object r had in that frame, and whose contents that object holds for the next
		if r.HistoryPair != nil && odd {
			owner = r.HistoryPair
		}
		if r.HistoryPair != nil && !repeat {
			next = r.HistoryPair
		}
		g := s.groups[owner.Identity]
		g.states, s.filled[next.Identity] = last.End[r], g
	}
}

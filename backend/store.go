package backend

// A plan's resources. Those that a new plan describes alike are handed on, so a resize remakes only what follows the window.

import (
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// holding is an allocation and what lives in it, shared by the stores of successive plans.
type holding struct {
	objects []*object
	made    cleanup
	users   int
	layouts []vk.ImageLayout // of a persistent image, between two plans
}

type store struct {
	*device
	holdings map[string]*holding // by what they are: an identity, or a heap's description
	objects  map[*plan.Resource]*object
	// ready has the persistent contents that a later plan can take over, by identity.
	// Contents are ready once the passes that run once have run.
	ready map[string]*holding
}

// holds reports whether contents of that identity are ready to be handed on. The store may be nil.
func (s *store) holds(identity string) bool {
	return s != nil && s.ready[identity] != nil
}

// hold takes over a holding from the old store, if given one, or else makes a new one.
func (s *store) hold(key string, old *holding, fill func(*holding) error) (*holding, error) {
	h := old
	if h == nil {
		h = &holding{}
	}
	h.users++
	if s.holdings[key] = h; old != nil {
		return h, nil
	}
	return h, fill(h)
}

func (s *store) release() {
	for _, h := range s.holdings {
		if h.users--; h.users == 0 {
			h.made.release()
		}
	}
}

// newStore makes a plan's resources, and returns how to give them their first contents.
func (d *device) newStore(made *cleanup, p *plan.Plan, old *store) (*store, *upload, error) {
	s := &store{device: d, holdings: map[string]*holding{}, objects: map[*plan.Resource]*object{}, ready: map[string]*holding{}}
	made.add(s.release)
	if old == nil {
		old = &store{}
	}
	for _, heap := range p.Heaps {
		if err := s.addHeap(heap, old); err != nil {
			return nil, nil, err
		}
	}
	up := &upload{device: d, start: p.Start}
	for _, r := range p.Resources {
		if r.Persistent {
			if err := s.addPersistent(r, old, up); err != nil {
				return nil, nil, err
			}
		}
	}
	return s, up, nil
}

func (s *store) addHeap(heap *plan.Heap, old *store) error {
	var key strings.Builder
	for _, image := range heap.Images {
		fmt.Fprintf(&key, "%q %v %d;", image.Name, image.Image, image.Offset)
	}
	h, err := s.hold(key.String(), old.holdings[key.String()], func(h *holding) error {
		memory, err := s.allocate(&h.made, heapName(heap), plan.Memory{Bytes: heap.Bytes, Types: heap.Types}, 0, vk.MemoryPropertyDeviceLocal)
		for i := 0; i < len(heap.Images) && err == nil; i++ {
			var o *object
			if o, err = s.newImage(&h.made, heap.Images[i].Name, heap.Images[i].Image); err == nil {
				s.imageMemory(o) // older layers want each image asked before it is bound
				h.objects, err = append(h.objects, o), s.bindImage(o, memory, heap.Images[i].Offset)
			}
		}
		return err
	})
	for i, o := range h.objects {
		s.objects[heap.Images[i]] = o
	}
	return err
}

func heapName(heap *plan.Heap) string {
	const mostNamed = 8
	names := listed(heap.Images[:min(len(heap.Images), mostNamed)], func(r *plan.Resource) string { return r.Name })
	switch more := len(heap.Images) - mostNamed; {
	case more > 0:
		return fmt.Sprintf("the images %s and %d more", names, more)
	case len(heap.Images) > 1:
		return "the images " + names
	}
	return "the image " + names
}

func (s *store) addPersistent(r *plan.Resource, old *store, up *upload) error {
	var reused *holding
	before := old.ready[r.Identity]
	if before != nil {
		if o := before.objects[0]; o.Usage == r.Image.Usage && o.bufferUsage == r.BufferUsage {
			reused = before
		}
	}
	h, err := s.hold(r.Identity, reused, func(h *holding) (err error) {
		h.objects = make([]*object, 1)
		if r.IsBuffer {
			h.objects[0], err = s.newBuffer(&h.made, r.Name, r.Bytes, r.BufferUsage, onDevice)
		} else {
			h.objects[0], err = s.newOwnImage(&h.made, r.Name, r.Image)
		}
		return err
	})
	if s.objects[r] = h.objects[0]; before != nil {
		s.ready[r.Identity] = h
	}
	up.items = append(up.items, uploadItem{r, h, before})
	return err
}

// mappedBuffer returns a buffer of at least that size for the uniforms, the old store's if it will do.
func (s *store) mappedBuffer(bytes, spare uint64, old *store) (*object, error) {
	const key = "uniforms"
	var reused *holding
	if old != nil && old.holdings[key] != nil && old.holdings[key].objects[0].bytes >= bytes {
		reused = old.holdings[key]
	}
	h, err := s.hold(key, reused, func(h *holding) (err error) {
		h.objects = make([]*object, 1)
		h.objects[0], err = s.newBuffer(&h.made, "of uniforms", bytes+spare, vk.BufferUsageUniformBuffer, toDevice)
		return err
	})
	return h.objects[0], err
}

// settle notes how the last frame left the persistent resources, for the plan that takes them over.
// That frame ran with the history images swapped or not. To run it again, they keep those roles.
func (s *store) settle(p *plan.Plan, last *plan.Frame, swapped, again bool) {
	for _, r := range p.Resources {
		if !r.Persistent {
			continue
		}
		during, next := r, r // whose memory r had, and what that memory holds for the next frame
		if r.HistoryPair != nil && swapped {
			during = r.HistoryPair
		}
		if r.HistoryPair != nil && !again {
			next = r.HistoryPair
		}
		h := s.holdings[during.Identity]
		h.layouts = layoutsByLevel(r, last.End[r])
		s.ready[next.Identity] = h
	}
}

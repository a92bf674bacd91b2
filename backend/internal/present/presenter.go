package present

import (
	"slices"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Presenter presents the images of several swapchains with one vkQueuePresentKHR. It keeps its lists, so that a frame allocates nothing.
type Presenter struct {
	swapchains []*Swapchain
	handles    []vk.SwapchainKHR
	indexes    []uint32
	semaphores []vk.Semaphore
	results    []vk.Result
	info       vk.PresentInfoKHR
}

// Reset forgets the swapchains that were added.
func (p *Presenter) Reset() {
	p.swapchains = p.swapchains[:0]
	p.handles = p.handles[:0]
	p.indexes = p.indexes[:0]
	p.semaphores = p.semaphores[:0]
	p.results = p.results[:0]
}

// Add takes the image that was last submitted on a swapchain.
func (p *Presenter) Add(s *Swapchain) {
	p.swapchains = append(p.swapchains, s)
	p.handles = append(p.handles, s.handle)
	p.indexes = append(p.indexes, s.index)
	p.semaphores = append(p.semaphores, s.perImage[s.index].presentable)
	p.results = append(p.results, vk.Success)
}

// Present presents what was added, which is at least one image. Each swapchain's PresentError then says how it fared.
func (p *Presenter) Present(d *device.Device) {
	p.info = vk.PresentInfoKHR{
		SType:              vk.StructureTypePresentInfoKHR,
		WaitSemaphoreCount: vk.Count(p.semaphores),
		PWaitSemaphores:    vk.First(p.semaphores),
		SwapchainCount:     vk.Count(p.handles),
		PSwapchains:        vk.First(p.handles),
		PImageIndices:      vk.First(p.indexes),
		PResults:           vk.First(p.results),
	}
	overall := d.VK.QueuePresentKHR(d.PresentQueue, &p.info)
	// The call returns the worst of the entries. If no entry has its result, the call failed as a whole, or a layer has changed it.
	forAll := overall != vk.Success && !slices.Contains(p.results, overall)
	for i, s := range p.swapchains {
		s.presented = p.results[i]
		if forAll {
			s.presented = overall
		}
		s.suboptimal = s.suboptimal || s.presented == vk.SuboptimalKHR
	}
}

// PresentError returns the failure of the swapchain's last present, or nil.
func (s *Swapchain) PresentError() error { return s.device.Check("vkQueuePresentKHR", s.presented) }

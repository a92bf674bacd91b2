package backend

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/internal/vk/api"
)

// swapchain is a VkSwapchainKHR and what it takes to present on it.
type swapchain struct {
	*device
	settings
	chain  vk.SwapchainKHR
	images []*swapchainImage
	frames []*frameInFlight
	turn   int
	made   cleanup

	// These are reused, so that a frame allocates nothing.
	index     uint32
	waitStage vk.PipelineStageFlags
	buffers   [3]vk.CommandBuffer
	work      vk.SubmitInfo
	handover  vk.SubmitInfo
	present   vk.PresentInfoKHR
}

type swapchainImage struct {
	*object
	// A present gives no sign of being done with its semaphore but the image's return, so each image has its own.
	presentable vk.Semaphore
	lastUse     *fence

	// With exclusive sharing between two families:
	released         vk.Semaphore
	release, acquire vk.CommandBuffer
}

type frameInFlight struct {
	acquired vk.Semaphore
	done     *fence
}

func (i *Instance) newSurface(window Window) (vk.SurfaceKHR, error) {
	surface, err := window.Surface(uintptr(i.handle))
	if err != nil {
		return 0, unsupported("the driver cannot draw to this window (%v); vkrun render needs none", err)
	}
	return vk.SurfaceKHR(surface), nil
}

func (i *Instance) surfaceCapabilities(a *adapter, surface vk.SurfaceKHR, into *vk.SurfaceCapabilitiesKHR) error {
	return api.Check("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", i.vk.GetPhysicalDeviceSurfaceCapabilitiesKHR(a.handle, surface, into))
}

func (i *Instance) surfaceOffer(a *adapter, surface vk.SurfaceKHR) (offer *surfaceOffer, err error) {
	offer = &surfaceOffer{}
	if offer.formats, err = api.Enumerate("vkGetPhysicalDeviceSurfaceFormatsKHR", func(n *uint32, items *vk.SurfaceFormatKHR) vk.Result {
		return i.vk.GetPhysicalDeviceSurfaceFormatsKHR(a.handle, surface, n, items)
	}); err != nil {
		return nil, err
	}
	if len(offer.formats) == 0 {
		return nil, unsupported("%s offers no format for this window; vkrun render needs none", a.Name)
	}
	if offer.modes, err = api.Enumerate("vkGetPhysicalDeviceSurfacePresentModesKHR", func(n *uint32, items *vk.PresentModeKHR) vk.Result {
		return i.vk.GetPhysicalDeviceSurfacePresentModesKHR(a.handle, surface, n, items)
	}); err != nil {
		return nil, err
	}
	return offer, i.surfaceCapabilities(a, surface, &offer.SurfaceCapabilitiesKHR)
}

// newSwapchain replaces old, which may be nil and must be idle. Old is destroyed even on failure, which retires it too.
func (d *device) newSwapchain(surface vk.SurfaceKHR, wanted settings, old *swapchain) (*swapchain, error) {
	s, families := &swapchain{device: d, settings: wanted}, []uint32{d.graphics, d.queues.present}
	info := &vk.SwapchainCreateInfoKHR{
		SType: vk.StructureTypeSwapchainCreateInfoKHR, Surface: surface, MinImageCount: wanted.images,
		ImageFormat: wanted.format.Format, ImageColorSpace: wanted.format.ColorSpace, ImageExtent: wanted.extent, ImageArrayLayers: wanted.layers,
		ImageUsage: wanted.usage, PreTransform: wanted.transform, CompositeAlpha: wanted.alpha, PresentMode: wanted.mode, Clipped: bool32(wanted.clipped),
	}
	if wanted.concurrent {
		info.ImageSharingMode, info.QueueFamilyIndexCount, info.PQueueFamilyIndices = vk.SharingModeConcurrent, count(families), first(families)
	}
	if old != nil {
		info.OldSwapchain = old.chain
	}
	err := d.check("vkCreateSwapchainKHR", d.CreateSwapchainKHR(d.handle, info, nil, &s.chain))
	if old.release(); err != nil {
		return nil, err
	}
	s.made.add(func() { d.DestroySwapchainKHR(d.handle, s.chain, nil) })
	if err := s.equip(); err != nil {
		s.release()
		return nil, err
	}
	return s, nil
}

func (s *swapchain) release() {
	if s != nil {
		s.takeApart(s.made.release)
	}
}

func (s *swapchain) equip() error {
	images, err := api.Enumerate("vkGetSwapchainImagesKHR", func(n *uint32, items *vk.Image) vk.Result {
		return s.GetSwapchainImagesKHR(s.handle, s.chain, n, items)
	})
	for i := 0; i < len(images) && err == nil; i++ {
		description := plan.Image{Format: s.format.Format, Extent: s.extent, Levels: 1, Layers: 1, Samples: 1, Usage: s.usage}
		image := &swapchainImage{object: s.wrapImage(&s.made, fmt.Sprintf("swapchain %d", i), description, images[i])}
		image.layers, s.images = s.layers, append(s.images, image)
		image.presentable, err = s.newSemaphore(&s.made)
	}
	for len(s.frames) < s.framesInFlight && err == nil {
		frame := &frameInFlight{}
		if frame.acquired, err = s.newSemaphore(&s.made); err == nil {
			frame.done, err = s.newFence(&s.made)
		}
		s.frames = append(s.frames, frame)
	}
	s.work = vk.SubmitInfo{SType: vk.StructureTypeSubmitInfo, WaitSemaphoreCount: 1, PWaitDstStageMask: &s.waitStage, PCommandBuffers: &s.buffers[0], SignalSemaphoreCount: 1}
	s.handover = vk.SubmitInfo{SType: vk.StructureTypeSubmitInfo, WaitSemaphoreCount: 1, PWaitDstStageMask: new(vk.PipelineStageAllCommands), CommandBufferCount: 1, SignalSemaphoreCount: 1}
	s.present = vk.PresentInfoKHR{SType: vk.StructureTypePresentInfoKHR, WaitSemaphoreCount: 1, SwapchainCount: 1, PSwapchains: &s.chain, PImageIndices: &s.index}
	if err != nil || s.concurrent || s.graphics == s.queues.present {
		return err
	}
	return s.recordHandovers()
}

// recordHandovers passes each image from the graphics family to the present family.
// Nothing passes back, since each frame discards what the image held.
func (s *swapchain) recordHandovers() error {
	drawing, err := s.newCommandPool(&s.made, s.graphics, nil)
	if err != nil {
		return err
	}
	presenting, err := s.newCommandPool(&s.made, s.queues.present, nil)
	for i := 0; i < len(s.images) && err == nil; i++ {
		image := s.images[i]
		batch := new(barrierBatch).add(image.object, change(0, vk.ImageLayoutPresentSrcKHR, vk.ImageLayoutPresentSrcKHR, anyWrite, plan.Scope{}))
		batch.images[0].SrcQueueFamilyIndex, batch.images[0].DstQueueFamilyIndex = s.graphics, s.queues.present
		if image.release, err = drawing.recorded("release to the present family", []command{s.barriers(batch)}); err != nil {
			return err
		}
		batch.images[0].SrcAccessMask = 0
		if image.acquire, err = presenting.recorded("acquire from the graphics family", []command{s.barriers(batch)}); err == nil {
			image.released, err = s.newSemaphore(&s.made)
		}
	}
	return err
}

// acquire hands out an image that nothing uses any more. There is none with TIMEOUT or NOT_READY.
func (s *swapchain) acquire(giveUp func() bool) (vk.Result, error) {
	frame := s.frames[s.turn]
	if err := s.wait(frame.done, giveUp); err != nil {
		return 0, err
	}
	for _, image := range s.images { // the fence is about to stand for a later frame, which they need not wait for
		if image.lastUse == frame.done {
			image.lastUse = nil
		}
	}
	result := s.AcquireNextImageKHR(s.handle, s.chain, uint64(waitSlice), frame.acquired, 0, &s.index)
	if result != vk.Success && result != vk.SuboptimalKHR {
		return result, s.check("vkAcquireNextImageKHR", result)
	}
	return result, s.wait(s.images[s.index].lastUse, giveUp)
}

// submit runs the first n of buffers on the image that acquire handed out.
func (s *swapchain) submit(n uint32, waitStage vk.PipelineStageFlags) error {
	frame, image := s.frames[s.turn], s.images[s.index]
	s.turn, image.lastUse = (s.turn+1)%len(s.frames), frame.done
	s.waitStage, s.work.CommandBufferCount, s.work.PWaitSemaphores, s.work.PSignalSemaphores = waitStage, n, &frame.acquired, &image.presentable
	if image.release == 0 {
		return s.device.submit(s.graphicsQueue, &s.work, frame.done)
	}
	s.buffers[n], s.work.CommandBufferCount, s.work.PSignalSemaphores = image.release, n+1, &image.released
	if err := s.device.submit(s.graphicsQueue, &s.work, nil); err != nil {
		return err
	}
	s.handover.PWaitSemaphores, s.handover.PCommandBuffers, s.handover.PSignalSemaphores = &image.released, &image.acquire, &image.presentable
	return s.device.submit(s.presentQueue, &s.handover, frame.done)
}

// show presents the image that was submitted.
func (s *swapchain) show() (vk.Result, error) {
	s.present.PWaitSemaphores = &s.images[s.index].presentable
	result := s.QueuePresentKHR(s.presentQueue, &s.present)
	return result, s.check("vkQueuePresentKHR", result)
}

// drain waits until the device is done with the swapchain, which may be nil.
func (s *swapchain) drain(giveUp func() bool) error {
	if s == nil {
		return nil
	}
	for _, frame := range s.frames { // these waits can be given up, and the idle wait cannot
		if err := s.wait(frame.done, giveUp); err != nil {
			return err
		}
	}
	return s.check("vkDeviceWaitIdle", s.DeviceWaitIdle(s.handle))
}

package present

import (
	"time"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// Swapchain is a VkSwapchainKHR, with the semaphores and fences that presenting on it takes.
type Swapchain struct {
	Settings Settings
	Images   []vk.Image
	// Made is released with the swapchain. The caller adds the views that it makes of the images.
	Made device.Cleanup

	device     *device.Device
	handle     vk.SwapchainKHR
	perImage   []*imageSync
	frames     []*frameInFlight
	nextFrame  int
	suboptimal bool      // the last acquire or present said so
	presented  vk.Result // its own entry of the last present's results

	// The arguments of each frame's calls are fields, so that a frame allocates nothing.
	index     uint32
	waitStage vk.PipelineStageFlags
	buffers   []vk.CommandBuffer
	work      vk.SubmitInfo
	transfer  vk.SubmitInfo
}

// imageSync is what orders the uses of one swapchain image.
type imageSync struct {
	// A present is known to be done with its semaphore only when its image is acquired again, so each image has its own.
	presentable vk.Semaphore
	lastSubmit  *device.Fence

	// These transfer ownership, if two queue families share the image exclusively.
	released         vk.Semaphore
	release, acquire vk.CommandBuffer
}

type frameInFlight struct {
	acquired vk.Semaphore
	done     *device.Fence
}

// newSwapchain replaces old, which may be nil and must be idle. Vulkan retires old even if the creation fails, so it is destroyed either way.
func newSwapchain(d *device.Device, surface vk.SurfaceKHR, wanted Settings, old *Swapchain) (*Swapchain, error) {
	s := &Swapchain{device: d, Settings: wanted}
	families := []uint32{d.Families.Graphics, d.Families.Present}
	info := &vk.SwapchainCreateInfoKHR{
		SType:            vk.StructureTypeSwapchainCreateInfoKHR,
		Surface:          surface,
		MinImageCount:    wanted.Images,
		ImageFormat:      wanted.Format.Format,
		ImageColorSpace:  wanted.Format.ColorSpace,
		ImageExtent:      wanted.Extent,
		ImageArrayLayers: wanted.Layers,
		ImageUsage:       wanted.Usage,
		PreTransform:     wanted.Transform,
		CompositeAlpha:   wanted.Alpha,
		PresentMode:      wanted.Mode,
		Clipped:          vk.Bool(wanted.Clipped),
	}
	if wanted.Concurrent {
		info.ImageSharingMode = vk.SharingModeConcurrent
		info.QueueFamilyIndexCount = vk.Count(families)
		info.PQueueFamilyIndices = vk.First(families)
	}
	if old != nil {
		info.OldSwapchain = old.handle
	}
	err := d.Check("vkCreateSwapchainKHR", d.VK.CreateSwapchainKHR(d.Handle, info, nil, &s.handle))
	old.release()
	if err != nil {
		return nil, err
	}
	s.Made.Add(func() { d.VK.DestroySwapchainKHR(d.Handle, s.handle, nil) })
	if err := s.createSync(); err != nil {
		s.release()
		return nil, err
	}
	return s, nil
}

func (s *Swapchain) release() {
	if s != nil {
		s.device.Release(&s.Made)
	}
}

func (s *Swapchain) createSync() (err error) {
	d := s.device
	s.Images, err = api.Enumerate("vkGetSwapchainImagesKHR", func(n *uint32, items *vk.Image) vk.Result {
		return d.VK.GetSwapchainImagesKHR(d.Handle, s.handle, n, items)
	})
	for len(s.perImage) < len(s.Images) && err == nil {
		image := &imageSync{}
		image.presentable, err = d.NewSemaphore(&s.Made)
		s.perImage = append(s.perImage, image)
	}
	for len(s.frames) < s.Settings.FramesInFlight && err == nil {
		frame := &frameInFlight{}
		frame.acquired, err = d.NewSemaphore(&s.Made)
		if err == nil {
			frame.done, err = d.NewFence(&s.Made)
		}
		s.frames = append(s.frames, frame)
	}
	s.work = vk.SubmitInfo{
		SType:                vk.StructureTypeSubmitInfo,
		WaitSemaphoreCount:   1,
		PWaitDstStageMask:    &s.waitStage,
		SignalSemaphoreCount: 1,
	}
	s.transfer = vk.SubmitInfo{
		SType:                vk.StructureTypeSubmitInfo,
		WaitSemaphoreCount:   1,
		PWaitDstStageMask:    new(vk.PipelineStageAllCommands),
		CommandBufferCount:   1,
		SignalSemaphoreCount: 1,
	}
	if err != nil || s.Settings.Concurrent || d.Families.Graphics == d.Families.Present {
		return err
	}
	return s.recordOwnershipTransfers()
}

// recordOwnershipTransfers records the barriers that move each image from the graphics family to the present family.
// None moves it back, since each frame discards what the image held.
func (s *Swapchain) recordOwnershipTransfers() error {
	d := s.device
	drawing, err := d.NewCommandPool(&s.Made, d.Families.Graphics, nil)
	if err != nil {
		return err
	}
	presenting, err := d.NewCommandPool(&s.Made, d.Families.Present, nil)
	for i := 0; i < len(s.Images) && err == nil; i++ {
		image := s.perImage[i]
		image.release, err = drawing.NewBuffer("release to the present family", s.ownershipBarrier(s.Images[i], vk.AccessMemoryWrite))
		if err != nil {
			return err
		}
		image.acquire, err = presenting.NewBuffer("acquire from the graphics family", s.ownershipBarrier(s.Images[i], 0))
		if err == nil {
			image.released, err = d.NewSemaphore(&s.Made)
		}
	}
	return err
}

func (s *Swapchain) ownershipBarrier(image vk.Image, srcAccess vk.AccessFlags) device.Command {
	d := s.device
	barrier := &vk.ImageMemoryBarrier{
		SType:               vk.StructureTypeImageMemoryBarrier,
		SrcAccessMask:       srcAccess,
		OldLayout:           vk.ImageLayoutPresentSrcKHR,
		NewLayout:           vk.ImageLayoutPresentSrcKHR,
		SrcQueueFamilyIndex: d.Families.Graphics,
		DstQueueFamilyIndex: d.Families.Present,
		Image:               image,
		SubresourceRange:    vk.ImageSubresourceRange{AspectMask: vk.ImageAspectColor, LevelCount: 1, LayerCount: s.Settings.Layers},
	}
	return func(buffer vk.CommandBuffer) {
		d.VK.CmdPipelineBarrier(buffer, vk.PipelineStageAllCommands, vk.PipelineStageBottomOfPipe, 0, 0, nil, 0, nil, 1, barrier)
	}
}

// Acquire returns the index of an image whose last frame is over, and how much of the timeout the driver took to give it.
// If none came in time, ok is false and there is no error.
func (s *Swapchain) Acquire(timeout time.Duration, giveUp func() bool) (index int, ok bool, waited time.Duration, err error) {
	d := s.device
	frame := s.frames[s.nextFrame]
	if err := d.Wait(frame.done, giveUp); err != nil {
		return 0, false, 0, err
	}
	for _, image := range s.perImage { // this fence is about to be reused for a later frame, which they need not wait for
		if image.lastSubmit == frame.done {
			image.lastSubmit = nil
		}
	}
	start := time.Now()
	result := d.VK.AcquireNextImageKHR(d.Handle, s.handle, uint64(timeout), frame.acquired, 0, &s.index)
	waited = time.Since(start)
	s.suboptimal = result == vk.SuboptimalKHR
	if result != vk.Success && !s.suboptimal {
		return 0, false, waited, d.Check("vkAcquireNextImageKHR", result)
	}
	err = d.Wait(s.perImage[s.index].lastSubmit, giveUp)
	return int(s.index), err == nil, waited, err
}

// Submit runs the command buffers that draw to the acquired image. They wait for the image at that stage.
func (s *Swapchain) Submit(buffers []vk.CommandBuffer, waitStage vk.PipelineStageFlags) error {
	d := s.device
	frame := s.frames[s.nextFrame]
	image := s.perImage[s.index]
	s.nextFrame = (s.nextFrame + 1) % len(s.frames)
	image.lastSubmit = frame.done
	s.waitStage = waitStage
	s.work.PWaitSemaphores = &frame.acquired
	if image.release == 0 {
		s.work.CommandBufferCount = vk.Count(buffers)
		s.work.PCommandBuffers = vk.First(buffers)
		s.work.PSignalSemaphores = &image.presentable
		return d.Submit(d.GraphicsQueue, &s.work, frame.done)
	}
	s.buffers = append(append(s.buffers[:0], buffers...), image.release)
	s.work.CommandBufferCount = vk.Count(s.buffers)
	s.work.PCommandBuffers = vk.First(s.buffers)
	s.work.PSignalSemaphores = &image.released
	if err := d.Submit(d.GraphicsQueue, &s.work, nil); err != nil {
		return err
	}
	s.transfer.PWaitSemaphores = &image.released
	s.transfer.PCommandBuffers = &image.acquire
	s.transfer.PSignalSemaphores = &image.presentable
	return d.Submit(d.PresentQueue, &s.transfer, frame.done)
}

// AwaitFrames waits for all that has been submitted for the swapchain, which may be nil.
func (s *Swapchain) AwaitFrames(giveUp func() bool) (err error) {
	for i := 0; s != nil && i < len(s.frames) && err == nil; i++ {
		err = s.device.Wait(s.frames[i].done, giveUp)
	}
	return err
}

// Drain waits until the device is done with the swapchain, which may be nil.
func (s *Swapchain) Drain(giveUp func() bool) error {
	if err := s.AwaitFrames(giveUp); err != nil || s == nil { // first the fences, because vkDeviceWaitIdle has no timeout
		return err
	}
	d := s.device
	return d.Check("vkDeviceWaitIdle", d.VK.DeviceWaitIdle(d.Handle))
}

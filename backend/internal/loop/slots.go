package loop

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/record"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// frameSlots are the frames in flight of a plan that draws to no swapchain. A slot takes the place of
// a swapchain image's index: it has its own command buffer and uniforms, and a fence that says when those are free.
type frameSlots struct {
	device  *device.Device
	made    device.Cleanup
	done    []*device.Fence
	unshown []vk.CommandBuffer // see record.RecordStandInsUnshown
	next    int

	buffers [2]vk.CommandBuffer // these are fields, so that a frame allocates nothing
	info    vk.SubmitInfo
}

func newFrameSlots(d *device.Device, prepared *record.Prepared, count int) (_ *frameSlots, err error) {
	s := &frameSlots{device: d, done: make([]*device.Fence, count), unshown: make([]vk.CommandBuffer, count)}
	s.info = vk.SubmitInfo{SType: vk.StructureTypeSubmitInfo, PCommandBuffers: &s.buffers[0]}
	for i := 0; i < count && err == nil; i++ {
		s.done[i], err = d.NewFence(&s.made)
		if err == nil {
			s.unshown[i], err = prepared.RecordStandInsUnshown()
		}
	}
	return s, err
}

// take returns the next slot, once its last frame is over.
func (s *frameSlots) take(giveUp func() bool) (int, error) {
	return s.next, s.device.Wait(s.done[s.next], giveUp)
}

// submit runs a frame in the slot that was taken.
func (s *frameSlots) submit(frame vk.CommandBuffer, everyWindowShowsIt bool) error {
	done := s.done[s.next]
	s.buffers = [2]vk.CommandBuffer{frame, s.unshown[s.next]}
	s.info.CommandBufferCount = 2
	if everyWindowShowsIt {
		s.info.CommandBufferCount = 1
	}
	s.next = (s.next + 1) % len(s.done)
	return s.device.Submit(s.device.GraphicsQueue, &s.info, done)
}

// drain waits for every frame. Like release, it does nothing if s is nil.
func (s *frameSlots) drain(giveUp func() bool) (err error) {
	for i := 0; s != nil && i < len(s.done) && err == nil; i++ {
		err = s.device.Wait(s.done[i], giveUp)
	}
	return err
}

func (s *frameSlots) release() {
	if s != nil {
		s.device.Release(&s.made)
	}
}

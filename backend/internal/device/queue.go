package device

// Submitting work, and waiting for it.

import (
	"time"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// WaitSlice is the timeout of each wait for the device. Between waits, window events and Ctrl-C are served.
const WaitSlice = 50 * time.Millisecond

// Fence is a VkFence that knows whether a submission will signal it.
type Fence struct {
	handle  vk.Fence
	pending bool
}

// NewFence makes a fence. Until it is submitted, a wait for it returns at once.
func (d *Device) NewFence(made *Cleanup) (*Fence, error) {
	f := &Fence{}
	info := &vk.FenceCreateInfo{SType: vk.StructureTypeFenceCreateInfo}
	if err := d.Check("vkCreateFence", d.VK.CreateFence(d.Handle, info, nil, &f.handle)); err != nil {
		return nil, err
	}
	made.Add(func() { d.VK.DestroyFence(d.Handle, f.handle, nil) })
	return f, nil
}

// NewSemaphore makes a binary semaphore.
func (d *Device) NewSemaphore(made *Cleanup) (semaphore vk.Semaphore, err error) {
	info := &vk.SemaphoreCreateInfo{SType: vk.StructureTypeSemaphoreCreateInfo}
	if err := d.Check("vkCreateSemaphore", d.VK.CreateSemaphore(d.Handle, info, nil, &semaphore)); err != nil {
		return 0, err
	}
	made.Add(func() { d.VK.DestroySemaphore(d.Handle, semaphore, nil) })
	return semaphore, nil
}

// Submit submits work that signals the fence, which may be nil.
// It resets the fence only now: after an earlier reset, a failed acquire would leave it unsignalled for ever.
func (d *Device) Submit(queue vk.Queue, info *vk.SubmitInfo, f *Fence) error {
	var handle vk.Fence
	if f != nil {
		if err := d.Check("vkResetFences", d.VK.ResetFences(d.Handle, 1, &f.handle)); err != nil {
			return err
		}
		handle = f.handle
	}
	var err error
	d.submitting.Lock()
	if d.Instance.Prints && f != nil {
		err = d.submitWithLateFence(queue, info, handle)
	} else {
		err = d.Check("vkQueueSubmit", d.VK.QueueSubmit(queue, 1, info, handle))
	}
	d.submitting.Unlock()
	if f != nil {
		f.pending = err == nil
	}
	return err
}

// Wait waits for a fence, which may be nil. After each WaitSlice it calls giveUp, and abandons the instance if that is true.
func (d *Device) Wait(f *Fence, giveUp func() bool) error {
	for f != nil && f.pending {
		result := d.VK.WaitForFences(d.Handle, 1, &f.handle, vk.True, uint64(WaitSlice))
		if result != vk.Timeout {
			f.pending = false
			return d.Check("vkWaitForFences", result)
		}
		if d.Instance.Abandoned() || giveUp() {
			d.Instance.abandoned.Store(true)
			api.Abandon()
			return ErrAbandoned
		}
	}
	return nil
}

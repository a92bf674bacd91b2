package backend

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/caps/live"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/internal/vk/api"
)

// waitSlice is how long any one wait for the device lasts, so that events and Ctrl-C are served.
const waitSlice = 50 * time.Millisecond

// device is a logical device.
type device struct {
	*api.Device
	handle   vk.Device
	instance *Instance
	adapter  *adapter
	wants    wants
	queues
	graphicsQueue, presentQueue vk.Queue

	submitting sync.Mutex
	lost       atomic.Bool
	users      int
}

func (i *Instance) newDevice(a *adapter, families queues, wanted wants) (*device, error) {
	extensions := a.WithDependencies(wanted.extensions, i.version)
	if a.Extensions[caps.PortabilitySubset] && !slices.Contains(extensions, caps.PortabilitySubset) {
		extensions = append(extensions, caps.PortabilitySubset)
	}
	var queueInfos []vk.DeviceQueueCreateInfo
	for _, family := range slices.Compact([]uint32{families.graphics, families.present}) {
		queueInfos = append(queueInfos, vk.DeviceQueueCreateInfo{SType: vk.StructureTypeDeviceQueueCreateInfo, QueueFamilyIndex: family, QueueCount: 1, PQueuePriorities: new(float32(1))})
	}
	d := &device{instance: i, adapter: a, wants: wanted, queues: families}
	if err := api.Check("vkCreateDevice", i.vk.CreateDevice(a.handle, &vk.DeviceCreateInfo{
		SType: vk.StructureTypeDeviceCreateInfo, PNext: live.FeatureChain(a.Device, i.version, wanted.features),
		QueueCreateInfoCount: count(queueInfos), PQueueCreateInfos: first(queueInfos),
		EnabledExtensionCount: count(extensions), PpEnabledExtensionNames: vk.CStrings(extensions),
	}, nil, &d.handle)); err != nil {
		return nil, err
	}
	if d.Device = i.vk.Device(d.handle); i.onDevice != nil {
		i.onDevice(d.Device)
	}
	d.GetDeviceQueue(d.handle, families.graphics, 0, &d.graphicsQueue)
	d.GetDeviceQueue(d.handle, families.present, 0, &d.presentQueue)
	i.messages.verbosef("device: %s (%s, Vulkan %s), drawing on family %d and presenting on %d, with [%s]",
		a.Name, a.Type, a.APIVersion, families.graphics, families.present, strings.Join(slices.Concat(extensions, wanted.features), ", "))
	return d, nil
}

func (d *device) destroy() { d.takeApart(func() { d.DestroyDevice(d.handle, nil) }) }

// takeApart destroys objects, unless the device may still be using them.
func (d *device) takeApart(destroy func()) {
	if d.instance.abandoned.Load() {
		return
	}
	if d.lost.Load() {
		d.instance.messages.afterLoss.Store(true)
		defer d.instance.messages.afterLoss.Store(false)
	}
	destroy()
}

// check is api.Check, and notes a loss.
func (d *device) check(call string, result vk.Result) error {
	if result == vk.ErrorDeviceLost {
		d.lost.Store(true)
	}
	return api.Check(call, result)
}

// name gives an object its name in validation messages and captures.
func (d *device) name(kind vk.ObjectType, handle uint64, name string) {
	if d.named() {
		d.SetDebugUtilsObjectNameEXT(d.handle, &vk.DebugUtilsObjectNameInfoEXT{
			SType: vk.StructureTypeDebugUtilsObjectNameInfoEXT, ObjectType: kind, ObjectHandle: handle, PObjectName: vk.CString(name)})
	}
}

func (d *device) named() bool {
	return d.instance.has(debugUtils) && d.SetDebugUtilsObjectNameEXT != nil
}

// fence is a VkFence that knows whether anything will signal it.
type fence struct {
	handle  vk.Fence
	pending bool
}

func (d *device) newFence(made *cleanup) (*fence, error) {
	f := &fence{}
	if err := d.check("vkCreateFence", d.CreateFence(d.handle, &vk.FenceCreateInfo{SType: vk.StructureTypeFenceCreateInfo}, nil, &f.handle)); err != nil {
		return nil, err
	}
	made.add(func() { d.DestroyFence(d.handle, f.handle, nil) })
	return f, nil
}

func (d *device) newSemaphore(made *cleanup) (semaphore vk.Semaphore, err error) {
	if err := d.check("vkCreateSemaphore", d.CreateSemaphore(d.handle, &vk.SemaphoreCreateInfo{SType: vk.StructureTypeSemaphoreCreateInfo}, nil, &semaphore)); err != nil {
		return 0, err
	}
	made.add(func() { d.DestroySemaphore(d.handle, semaphore, nil) })
	return semaphore, nil
}

// submit resets the fence, which may be nil, only now: an earlier reset would leave it unsignalled if no submit came.
func (d *device) submit(queue vk.Queue, info *vk.SubmitInfo, f *fence) error {
	var handle vk.Fence
	if f != nil {
		if err := d.check("vkResetFences", d.ResetFences(d.handle, 1, &f.handle)); err != nil {
			return err
		}
		handle = f.handle
	}
	d.submitting.Lock()
	err := d.check("vkQueueSubmit", d.QueueSubmit(queue, 1, info, handle))
	d.submitting.Unlock()
	if f != nil {
		f.pending = err == nil
	}
	return err
}

// wait waits for a fence, which may be nil, asking now and then whether to give the device up.
func (d *device) wait(f *fence, giveUp func() bool) error {
	for f != nil && f.pending {
		result := d.WaitForFences(d.handle, 1, &f.handle, vk.True, uint64(waitSlice))
		if result != vk.Timeout {
			f.pending = false
			return d.check("vkWaitForFences", result)
		}
		if d.instance.abandoned.Load() || giveUp() {
			d.instance.abandoned.Store(true)
			api.Abandon()
			return ErrAbandoned
		}
	}
	return nil
}

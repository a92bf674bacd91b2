package device

import (
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/caps/live"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// Device is a logical device and its queues.
type Device struct {
	VK       *api.Device
	Handle   vk.Device
	Instance *Instance
	Physical *PhysicalDevice
	Wants    Wants
	Families Families

	GraphicsQueue, PresentQueue vk.Queue

	memory     allocator
	submitting sync.Mutex // Vulkan requires that one thread at a time uses a queue
	lost       atomic.Bool
	users      int // of a shared device
}

// NewDevice makes a logical device, with a queue of each family.
func (p *PhysicalDevice) NewDevice(families Families, wants Wants) (*Device, error) {
	i := p.Instance
	extensions := p.Caps.WithDependencies(wants.Extensions, i.Version)
	if p.Caps.Extensions[caps.PortabilitySubset] && !slices.Contains(extensions, caps.PortabilitySubset) {
		extensions = append(extensions, caps.PortabilitySubset)
	}
	var queueInfos []vk.DeviceQueueCreateInfo
	for _, family := range slices.Compact([]uint32{families.Graphics, families.Present}) {
		queueInfos = append(queueInfos, vk.DeviceQueueCreateInfo{
			SType:            vk.StructureTypeDeviceQueueCreateInfo,
			QueueFamilyIndex: family,
			QueueCount:       1,
			PQueuePriorities: new(float32(1)),
		})
	}
	info := &vk.DeviceCreateInfo{
		SType:                   vk.StructureTypeDeviceCreateInfo,
		PNext:                   live.FeatureChain(p.Caps, i.Version, wants.Features),
		QueueCreateInfoCount:    vk.Count(queueInfos),
		PQueueCreateInfos:       vk.First(queueInfos),
		EnabledExtensionCount:   vk.Count(extensions),
		PpEnabledExtensionNames: vk.CStrings(extensions),
	}
	d := &Device{Instance: i, Physical: p, Wants: wants, Families: families, memory: allocator{pools: map[poolKey][]*block{}}}
	if err := api.Check("vkCreateDevice", i.VK.CreateDevice(p.Handle, info, nil, &d.Handle)); err != nil {
		return nil, err
	}
	d.VK = i.VK.Device(d.Handle)
	if i.OnDevice != nil {
		i.OnDevice(d.VK)
	}
	d.VK.GetDeviceQueue(d.Handle, families.Graphics, 0, &d.GraphicsQueue)
	d.VK.GetDeviceQueue(d.Handle, families.Present, 0, &d.PresentQueue)
	enabled := strings.Join(slices.Concat(extensions, wants.Features), ", ")
	i.Messages.Verbosef("device: %s (%s, Vulkan %s), drawing on family %d and presenting on %d, with [%s]",
		p.Caps.Name, p.Caps.Type, p.Caps.APIVersion, families.Graphics, families.Present, enabled)
	return d, nil
}

// Destroy destroys the device, whose objects must be gone.
func (d *Device) Destroy() {
	d.Release(&Cleanup{func() { d.VK.DestroyDevice(d.Handle, nil) }})
}

// Release destroys objects of this device, unless the instance is abandoned and the GPU may still be using them.
func (d *Device) Release(made *Cleanup) {
	if d.Instance.Abandoned() {
		return
	}
	if d.Lost() {
		d.Instance.Messages.afterLoss.Store(true)
		defer d.Instance.Messages.afterLoss.Store(false)
	}
	made.Release()
}

// Lost reports whether a command has returned VK_ERROR_DEVICE_LOST.
func (d *Device) Lost() bool { return d.lost.Load() }

// Check returns an error for a result that is a failure, and notes a loss of the device.
func (d *Device) Check(call string, result vk.Result) error {
	if result == vk.ErrorDeviceLost {
		d.lost.Store(true)
	}
	return api.Check(call, result)
}

// Name gives an object its name in validation messages and captures.
func (d *Device) Name(kind vk.ObjectType, handle uint64, name string) {
	if d.HasDebugUtils() {
		d.VK.SetDebugUtilsObjectNameEXT(d.Handle, &vk.DebugUtilsObjectNameInfoEXT{
			SType:        vk.StructureTypeDebugUtilsObjectNameInfoEXT,
			ObjectType:   kind,
			ObjectHandle: handle,
			PObjectName:  vk.CString(name),
		})
	}
}

// HasDebugUtils reports whether objects can be named and commands labelled.
func (d *Device) HasDebugUtils() bool {
	return d.Instance.Has(debugUtils) && d.VK.SetDebugUtilsObjectNameEXT != nil
}

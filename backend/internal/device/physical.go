package device

import (
	"sync"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/caps/live"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// SwapchainExtension is the device extension that presenting needs.
const SwapchainExtension = "VK_KHR_swapchain"

// PhysicalDevice is a VkPhysicalDevice and what it offers.
type PhysicalDevice struct {
	Instance *Instance
	Index    int
	Handle   vk.PhysicalDevice
	Caps     *caps.Device
	Families []vk.QueueFamilyProperties
	Memory   vk.PhysicalDeviceMemoryProperties

	sharing  sync.Mutex // guards the two below, and the users of each shared device
	shared   []*Device
	reserved Wants // what the runs still to come will want
}

// Families is the queue families that draw and present.
type Families struct{ Graphics, Present uint32 }

func (i *Instance) findPhysicalDevices() error {
	handles, err := api.Enumerate("vkEnumeratePhysicalDevices", func(n *uint32, items *vk.PhysicalDevice) vk.Result {
		return i.VK.EnumeratePhysicalDevices(i.Handle, n, items)
	})
	if len(handles) == 0 && (err == nil || FailedWith(err, vk.ErrorInitializationFailed)) {
		return noDriver()
	}
	for index, handle := range handles {
		p := &PhysicalDevice{Instance: i, Index: index, Handle: handle}
		p.Caps, err = live.Describe(i.VK, handle, i.Version)
		if err != nil {
			return err
		}
		p.Families, _ = api.Enumerate("vkGetPhysicalDeviceQueueFamilyProperties", func(n *uint32, items *vk.QueueFamilyProperties) vk.Result {
			i.VK.GetPhysicalDeviceQueueFamilyProperties(handle, n, items)
			return vk.Success
		})
		i.VK.GetPhysicalDeviceMemoryProperties(handle, &p.Memory)
		i.Physical = append(i.Physical, p)
	}
	return err
}

// FindFamilies prefers one family for both drawing and presenting. The surface is 0 for a headless run.
// If the families are not there, lacks says so, in a clause whose subject is the device.
func (p *PhysicalDevice) FindFamilies(surface vk.SurfaceKHR) (found Families, lacks string, err error) {
	if surface != 0 && !p.Caps.Extensions[SwapchainExtension] {
		return found, "has no " + SwapchainExtension + ", so it cannot present", nil
	}
	var drawing, presenting []uint32
	for family, properties := range p.Families {
		const both = vk.QueueGraphics | vk.QueueCompute
		draws := properties.QueueFlags&both == both
		presents := vk.True
		if surface != 0 {
			result := p.Instance.VK.GetPhysicalDeviceSurfaceSupportKHR(p.Handle, uint32(family), surface, &presents)
			if err := api.Check("vkGetPhysicalDeviceSurfaceSupportKHR", result); err != nil {
				return found, "", err
			}
		}
		switch {
		case draws && presents == vk.True:
			return Families{uint32(family), uint32(family)}, "", nil
		case draws:
			drawing = append(drawing, uint32(family))
		case presents == vk.True:
			presenting = append(presenting, uint32(family))
		}
	}
	switch {
	case len(drawing) == 0:
		return found, "has no graphics queue", nil
	case len(presenting) == 0:
		return found, "cannot present to this window", nil
	}
	return Families{drawing[0], presenting[0]}, "", nil
}

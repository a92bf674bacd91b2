// Package vktest gives tests a real instance under the validation layer.
package vktest

import (
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// Instance is a Vulkan instance and its software device.
type Instance struct {
	Instance *api.Instance
	Handle   vk.Instance
	GPU      vk.PhysicalDevice
}

// Must ends the test if a command failed.
func Must(t testing.TB, call string, r vk.Result) {
	t.Helper()
	if err := api.Check(call, r); err != nil {
		t.Fatal(err)
	}
}

// NewInstance makes an instance that lasts as long as the test, which any error from the layer fails.
func NewInstance(t testing.TB, version vk.Version) *Instance {
	t.Helper()
	global, err := api.Load()
	if err != nil {
		t.Fatal(err)
	}
	listener := api.Listen(func(_ vk.DebugUtilsMessageSeverityFlagsEXT, _ vk.DebugUtilsMessageTypeFlagsEXT, _, text string) {
		t.Error(text)
	})
	t.Cleanup(listener.Close)
	i := new(Instance)
	Must(t, "vkCreateInstance", global.CreateInstance(&vk.InstanceCreateInfo{
		SType:             vk.StructureTypeInstanceCreateInfo,
		PApplicationInfo:  &vk.ApplicationInfo{SType: vk.StructureTypeApplicationInfo, ApiVersion: uint32(version)},
		EnabledLayerCount: 1, PpEnabledLayerNames: vk.CStrings([]string{"VK_LAYER_KHRONOS_validation"}),
		EnabledExtensionCount: 1, PpEnabledExtensionNames: vk.CStrings([]string{"VK_EXT_debug_utils"}),
	}, nil, &i.Handle))
	i.Instance = global.Instance(i.Handle)
	t.Cleanup(func() { i.Instance.DestroyInstance(i.Handle, nil) })
	var messenger vk.DebugUtilsMessengerEXT
	Must(t, "vkCreateDebugUtilsMessengerEXT",
		i.Instance.CreateDebugUtilsMessengerEXT(i.Handle, listener.CreateInfo(vk.DebugUtilsMessageSeverityErrorEXT), nil, &messenger))
	t.Cleanup(func() { i.Instance.DestroyDebugUtilsMessengerEXT(i.Handle, messenger, nil) })
	i.GPU = i.softwareDevice(t)
	return i
}

func (i *Instance) softwareDevice(t testing.TB) vk.PhysicalDevice {
	t.Helper()
	gpus, err := api.Enumerate("vkEnumeratePhysicalDevices", func(count *uint32, items *vk.PhysicalDevice) vk.Result {
		return i.Instance.EnumeratePhysicalDevices(i.Handle, count, items)
	})
	for _, gpu := range gpus {
		var properties vk.PhysicalDeviceProperties
		i.Instance.GetPhysicalDeviceProperties(gpu, &properties)
		if properties.DeviceType == vk.PhysicalDeviceTypeCpu {
			return gpu
		}
	}
	t.Fatalf("no software device (%v): install mesa-vulkan-drivers", err)
	return 0
}

// NewDevice makes a device with one queue of family 0, which lasts as long as the test.
// The info gives the features and the extensions.
func (i *Instance) NewDevice(t testing.TB, info vk.DeviceCreateInfo) (*api.Device, vk.Device) {
	t.Helper()
	info.SType = vk.StructureTypeDeviceCreateInfo
	info.QueueCreateInfoCount = 1
	info.PQueueCreateInfos = &vk.DeviceQueueCreateInfo{
		SType:            vk.StructureTypeDeviceQueueCreateInfo,
		QueueCount:       1,
		PQueuePriorities: new(float32),
	}
	var handle vk.Device
	Must(t, "vkCreateDevice", i.Instance.CreateDevice(i.GPU, &info, nil, &handle))
	device := i.Instance.Device(handle)
	t.Cleanup(func() { device.DestroyDevice(handle, nil) })
	return device, handle
}

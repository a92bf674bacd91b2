package api_test

import (
	"errors"
	"slices"
	"sync"
	"testing"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/testkit/vktest"
)

func TestCheck(t *testing.T) {
	if err := api.Check("vkQueuePresentKHR", vk.SuboptimalKHR); err != nil {
		t.Errorf("a success gives %v", err)
	}
	err := api.Check("vkQueueSubmit", vk.ErrorDeviceLost)
	var pointer *api.Error
	var value api.Error
	if err.Error() != "vkQueueSubmit: VK_ERROR_DEVICE_LOST" || !errors.As(err, &pointer) || !errors.As(err, &value) || value != *pointer {
		t.Errorf("got %v, as %v and %v", err, pointer, value)
	}
}

// growing is a list that gains an item after each of the first few times that it is counted.
func growing(times int) func(*uint32, *int) vk.Result {
	list := []int{0}
	return func(count *uint32, items *int) vk.Result {
		if items == nil {
			*count = uint32(len(list))
			if len(list) <= times {
				list = append(list, len(list))
			}
			return vk.Success
		}
		if copy(unsafe.Slice(items, *count), list) < len(list) {
			return vk.Incomplete
		}
		return vk.Success
	}
}

func TestEnumerate(t *testing.T) {
	if got, err := api.Enumerate("vkList", growing(2)); err != nil || !slices.Equal(got, []int{0, 1, 2}) {
		t.Errorf("a list that settles gives %v, %v", got, err)
	}
	if _, err := api.Enumerate("vkList", growing(1000)); err == nil || err.Error() != "vkList: VK_INCOMPLETE" {
		t.Errorf("a list that never settles gives %v", err)
	}
	if _, err := api.Enumerate("vkList", func(*uint32, *int) vk.Result { return vk.ErrorSurfaceLostKHR }); err == nil {
		t.Error("a failure is lost")
	}
}

func TestMessagesReachTheListener(t *testing.T) {
	i := vktest.NewInstance(t, vk.Version11)
	var heard []string
	l := api.Listen(func(_ vk.DebugUtilsMessageSeverityFlagsEXT, _ vk.DebugUtilsMessageTypeFlagsEXT, id, text string) {
		heard = append(heard, id+": "+text)
	})
	defer l.Close()
	var messenger vk.DebugUtilsMessengerEXT
	vktest.Must(t, "create", i.Instance.CreateDebugUtilsMessengerEXT(i.Handle, l.CreateInfo(vk.DebugUtilsMessageSeverityWarningEXT), nil, &messenger))
	defer i.Instance.DestroyDebugUtilsMessengerEXT(i.Handle, messenger, nil)
	message := &vk.DebugUtilsMessengerCallbackDataEXT{
		SType: vk.StructureTypeDebugUtilsMessengerCallbackDataEXT, PMessageIdName: vk.CString("id"), PMessage: vk.CString("text"),
	}
	i.Instance.SubmitDebugUtilsMessageEXT(i.Handle, vk.DebugUtilsMessageSeverityWarningEXT, vk.DebugUtilsMessageTypeGeneralEXT, message)
	if !slices.Contains(heard, "id: text") {
		t.Errorf("heard %q", heard)
	}
}

func newFence(t testing.TB) (*api.Device, vk.Device, *vk.Fence) {
	d, device := vktest.NewInstance(t, vk.Version11).NewDevice(t, vk.DeviceCreateInfo{})
	fence := new(vk.Fence)
	vktest.Must(t, "vkCreateFence", d.CreateFence(device, &vk.FenceCreateInfo{SType: vk.StructureTypeFenceCreateInfo}, nil, fence))
	t.Cleanup(func() { d.DestroyFence(device, *fence, nil) })
	return d, device, fence
}

func TestDeviceCalls(t *testing.T) {
	d, device, fence := newFence(t)
	if d.CreateSwapchainKHR != nil || d.SetDebugUtilsObjectNameEXT == nil {
		t.Error("the commands do not follow the enabled extensions")
	}
	if optional := d.Optional(); optional.CmdBeginQuery == nil || optional.CmdTraceRaysKHR != nil {
		t.Error("the optional commands do not follow the enabled extensions")
	}
	if n := testing.AllocsPerRun(200, func() { d.WaitForFences(device, 1, fence, vk.True, 0) }); n != 0 {
		t.Errorf("a call allocates %v times", n)
	}
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			for range 200 {
				if r := d.WaitForFences(device, 1, fence, vk.True, 0); r != vk.Timeout {
					t.Errorf("waiting gives %v", r)
				}
			}
		})
	}
	group.Wait()
}

func TestFailuresKeepTheirSign(t *testing.T) {
	global, err := api.Load()
	if err != nil {
		t.Fatal(err)
	}
	if r := global.EnumerateInstanceExtensionProperties(vk.CString("VK_LAYER_none"), new(uint32), nil); r != vk.ErrorLayerNotPresent {
		t.Errorf("got %v", r)
	}
}

func BenchmarkCall(b *testing.B) {
	d, device, fence := newFence(b)
	for b.Loop() {
		d.GetFenceStatus(device, *fence)
	}
}

package device

import (
	"errors"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func TestALayerOlderThanTheDriverFailsNothingByThatAlone(t *testing.T) {
	for id, fails := range map[string]bool{
		"VUID-VkPhysicalDeviceProperties2-pNext-pNext": false,
		"VUID-VkPhysicalDeviceFeatures2-pNext-pNext":   false,
		"VUID-VkDeviceCreateInfo-pNext-pNext":          true, // the layer cannot check what is enabled then
	} {
		m := newMessenger(nil, false)
		m.receive(vk.DebugUtilsMessageSeverityErrorEXT, vk.DebugUtilsMessageTypeValidationEXT, id, "a structure of an unknown type")
		m.listener.Close()
		if err := m.TakeError(); errors.Is(err, ErrValidation) != fails {
			t.Errorf("%s gives %v", id, err)
		}
	}
}

package api

import (
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Listener receives the messages of the debug messengers made from its CreateInfo.
type Listener struct {
	handler func(vk.DebugUtilsMessageSeverityFlagsEXT, vk.DebugUtilsMessageTypeFlagsEXT, string, string)
}

// listeners holds the open listeners by address, which is what C hands back. It also keeps them alive.
var listeners sync.Map

// callback is shared, because a callback is never freed.
var callback = sync.OnceValue(func() uintptr { return purego.NewCallback(deliver) })

func deliver(severity, kind uintptr, data *vk.DebugUtilsMessengerCallbackDataEXT, user uintptr) uintptr {
	if l, open := listeners.Load(user); open && data != nil {
		l.(*Listener).handler(vk.DebugUtilsMessageSeverityFlagsEXT(severity), vk.DebugUtilsMessageTypeFlagsEXT(kind),
			vk.GoString(data.PMessageIdName), vk.GoString(data.PMessage))
	}
	return uintptr(vk.False)
}

// Listen returns a listener. The handler may run on any thread, several at once, and must not call Vulkan.
func Listen(handler func(severity vk.DebugUtilsMessageSeverityFlagsEXT, kind vk.DebugUtilsMessageTypeFlagsEXT, id, text string)) *Listener {
	l := &Listener{handler: handler}
	listeners.Store(uintptr(unsafe.Pointer(l)), l)
	return l
}

// CreateInfo describes a messenger for general, validation and performance messages of those severities.
func (l *Listener) CreateInfo(severities vk.DebugUtilsMessageSeverityFlagsEXT) *vk.DebugUtilsMessengerCreateInfoEXT {
	return &vk.DebugUtilsMessengerCreateInfoEXT{
		SType:           vk.StructureTypeDebugUtilsMessengerCreateInfoEXT,
		MessageSeverity: severities,
		MessageType:     vk.DebugUtilsMessageTypeGeneralEXT | vk.DebugUtilsMessageTypeValidationEXT | vk.DebugUtilsMessageTypePerformanceEXT,
		PfnUserCallback: callback(),
		PUserData:       unsafe.Pointer(l),
	}
}

// Close drops all later messages. Call it after the instance is destroyed.
func (l *Listener) Close() { listeners.Delete(uintptr(unsafe.Pointer(l))) }

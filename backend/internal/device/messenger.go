package device

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// repeatsShown keeps one fault in a frame from being printed for every frame.
const repeatsShown = 3

// Messenger takes the layers' messages, which may come from any thread, and the backend's own.
type Messenger struct {
	Verbose bool

	listener *api.Listener
	log      io.Writer
	// afterLoss is set while a lost device's objects are destroyed. Older layers think that they are still in use.
	afterLoss atomic.Bool

	findPrint  func(text string) (pass, message string, found bool) // nil unless shaders can print
	onlyPrints bool                                                 // the layer is there for that alone, so its errors fail nothing
	overflowed atomic.Bool

	mutex  sync.Mutex
	seen   map[string]int
	errors int
	first  string
}

func newMessenger(log io.Writer, verbose bool) *Messenger {
	m := &Messenger{log: log, Verbose: verbose, seen: map[string]int{}}
	if m.log == nil {
		m.log = io.Discard
	}
	m.listener = api.Listen(m.receive)
	return m
}

func (m *Messenger) createInfo() *vk.DebugUtilsMessengerCreateInfoEXT {
	severities := vk.DebugUtilsMessageSeverityErrorEXT
	if m.Verbose {
		severities |= vk.DebugUtilsMessageSeverityWarningEXT
	}
	if m.findPrint != nil {
		severities |= vk.DebugUtilsMessageSeverityWarningEXT | vk.DebugUtilsMessageSeverityInfoEXT
	}
	return m.listener.CreateInfo(severities)
}

func (m *Messenger) receive(severity vk.DebugUtilsMessageSeverityFlagsEXT, kind vk.DebugUtilsMessageTypeFlagsEXT, id, text string) {
	printed := m.findPrint != nil && m.receivePrint(id, text)
	if printed || severity == vk.DebugUtilsMessageSeverityInfoEXT {
		return
	}
	breaksRule := severity == vk.DebugUtilsMessageSeverityErrorEXT && kind&vk.DebugUtilsMessageTypeValidationEXT != 0
	excused := m.onlyPrints || m.afterLoss.Load() || isUnavoidable(id)
	if !breaksRule || excused {
		m.Verbosef("vulkan: %s", text)
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.errors++
	if m.first == "" {
		m.first = id
	}
	m.seen[id]++
	if m.seen[id] <= repeatsShown {
		fmt.Fprintln(m.log, strings.TrimSpace(text))
	}
}

// isUnavoidable reports whether the layer may give that message for a correct program.
func isUnavoidable(id string) bool {
	switch id {
	case "VUID-VkSwapchainCreateInfoKHR-imageExtent-01274": // a window can change size between the query and the creation
		return true
	case "VUID-VkPhysicalDeviceFeatures2-pNext-pNext", "VUID-VkPhysicalDeviceProperties2-pNext-pNext":
		return true // a layer that is older than the driver does not know all the structs that describe the device
	}
	return false
}

// TakeError returns the layer's errors since the last call.
func (m *Messenger) TakeError() error {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	errors, first := m.errors, m.first
	m.errors, m.first = 0, ""
	if errors == 0 {
		return nil
	}
	clear(m.seen)
	return fmt.Errorf("%w: %s (%d in all)", ErrValidation, first, errors)
}

// Printf writes a line to the log.
func (m *Messenger) Printf(format string, args ...any) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	fmt.Fprintf(m.log, format+"\n", args...)
}

// Warnf writes a warning to the log.
func (m *Messenger) Warnf(format string, args ...any) { m.Printf("vkrun: warning: "+format, args...) }

// Verbosef writes a line to the log, if that is verbose.
func (m *Messenger) Verbosef(format string, args ...any) {
	if m.Verbose {
		m.Printf(format, args...)
	}
}

package backend

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/internal/vk/api"
)

// repeatsShown keeps one fault in a frame from being printed for every frame.
const repeatsShown = 3

// messenger takes the layers' messages, which may come from any thread, and the backend's own.
type messenger struct {
	listener *api.Listener
	log      io.Writer
	verbose  bool
	// afterLoss is set while a lost device is taken apart: older layers do not know that its work is over.
	afterLoss atomic.Bool

	mutex  sync.Mutex
	seen   map[string]int
	errors int
	first  string
}

func newMessenger(options Options) *messenger {
	m := &messenger{log: options.Log, verbose: options.Verbose, seen: map[string]int{}}
	if m.log == nil {
		m.log = io.Discard
	}
	m.listener = api.Listen(m.receive)
	return m
}

func (m *messenger) createInfo() *vk.DebugUtilsMessengerCreateInfoEXT {
	severities := vk.DebugUtilsMessageSeverityErrorEXT
	if m.verbose {
		severities |= vk.DebugUtilsMessageSeverityWarningEXT
	}
	return m.listener.CreateInfo(severities)
}

func (m *messenger) receive(severity vk.DebugUtilsMessageSeverityFlagsEXT, kind vk.DebugUtilsMessageTypeFlagsEXT, id, text string) {
	// A window can change size between the query and the creation of a swapchain, and no application can prevent that.
	excused := m.afterLoss.Load() || id == "VUID-VkSwapchainCreateInfoKHR-imageExtent-01274"
	if severity != vk.DebugUtilsMessageSeverityErrorEXT || kind&vk.DebugUtilsMessageTypeValidationEXT == 0 || excused {
		m.verbosef("vulkan: %s", text)
		return
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.errors++; m.first == "" {
		m.first = id
	}
	if m.seen[id]++; m.seen[id] <= repeatsShown {
		fmt.Fprintln(m.log, strings.TrimSpace(text))
	}
}

// takeError returns the layer's errors since the last call.
func (m *messenger) takeError() error {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	errors, first := m.errors, m.first
	if m.errors, m.first = 0, ""; errors == 0 {
		return nil
	}
	clear(m.seen)
	return fmt.Errorf("%w: %s (%d in all)", ErrValidation, first, errors)
}

func (m *messenger) printf(format string, args ...any) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	fmt.Fprintf(m.log, format+"\n", args...)
}

func (m *messenger) warnf(format string, args ...any) { m.printf("vkrun: warning: "+format, args...) }

func (m *messenger) verbosef(format string, args ...any) {
	if m.verbose {
		m.printf(format, args...)
	}
}

package device

// What shaders print with debugPrintfEXT, which the validation layer passes on as messages.

import (
	"strings"
	"unicode"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// printBufferBytes is the room for one draw's or dispatch's messages, where the layer can be told. Its own default is 1 KiB.
const printBufferBytes = 64 << 10

// validationFeaturesFor turns on the layer's synchronization checks if the user wants it to validate, and its printing if asked.
func validationFeaturesFor(validates, prints bool, next unsafe.Pointer) *vk.ValidationFeaturesEXT {
	var enabled []vk.ValidationFeatureEnableEXT
	if validates {
		enabled = append(enabled, vk.ValidationFeatureEnableSynchronizationValidationEXT)
	}
	if prints {
		enabled = append(enabled, vk.ValidationFeatureEnableDebugPrintfEXT)
	}
	return &vk.ValidationFeaturesEXT{SType: vk.StructureTypeValidationFeaturesEXT, PNext: next,
		EnabledValidationFeatureCount: vk.Count(enabled), PEnabledValidationFeatures: &enabled[0]}
}

// submitWithLateFence submits work so that all that it prints has arrived once a wait for the fence returns.
//
// A layer of Vulkan 1.4 reads the messages on a thread of its own, just after it has let that wait return. If the command
// buffer is freed in between, they are lost. That thread takes submissions in order, so the fence goes in a later, empty one.
func (d *Device) submitWithLateFence(queue vk.Queue, info *vk.SubmitInfo, fence vk.Fence) error {
	if err := d.Check("vkQueueSubmit", d.VK.QueueSubmit(queue, 1, info, 0)); err != nil {
		return err
	}
	empty := &vk.SubmitInfo{SType: vk.StructureTypeSubmitInfo}
	return d.Check("vkQueueSubmit", d.VK.QueueSubmit(queue, 1, empty, fence))
}

// receivePrint writes what a shader printed, a line at a time, and reports whether the message was about printing.
func (m *Messenger) receivePrint(id, text string) bool {
	pass, message, isPrint := m.findPrint(text)
	if !isPrint {
		overflowed := strings.Contains(id, "PRINTF") && strings.Contains(text, "truncated")
		if overflowed {
			m.warnOfOverflowOnce()
		}
		return overflowed
	}
	for line := range strings.SplitSeq(strings.TrimRight(message, "\n"), "\n") {
		m.Printf("%s", strings.Map(printable, pass+": "+line))
	}
	return true
}

func (m *Messenger) warnOfOverflowOnce() {
	warned := m.overflowed.Swap(true)
	if !warned {
		m.Warnf("a pass printed more than the validation layer's buffer holds, and the rest is lost; print from fewer invocations")
	}
}

// printable keeps a shader's text from steering the terminal.
func printable(c rune) rune {
	if unicode.IsControl(c) && c != '\t' {
		return unicode.ReplacementChar
	}
	return c
}

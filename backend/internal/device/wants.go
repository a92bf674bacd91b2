package device

import (
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Wants is the features and extensions that a logical device is made with.
type Wants struct{ Features, Extensions []string }

// Add adds more, and keeps each list sorted and without repeats.
func (w *Wants) Add(more Wants) {
	union := func(a, b []string) []string { return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b)))) }
	w.Features, w.Extensions = union(w.Features, more.Features), union(w.Extensions, more.Extensions)
}

// Covers reports whether w has all of other, whose lists have no repeats.
func (w *Wants) Covers(other Wants) bool {
	return len(onlyThoseIn(w.Features, other.Features)) == len(other.Features) && len(onlyThoseIn(w.Extensions, other.Extensions)) == len(other.Extensions)
}

// HarmlessFeatures returns the device's features of Vulkan 1.1 that cost nothing when they are enabled and unused.
func (p *PhysicalDevice) HarmlessFeatures() (all Wants) {
	for _, feature := range vk.Features() {
		if feature.Version <= vk.Version11 && p.Caps.Features[feature.Name] && !slices.Contains([]string{"robustBufferAccess", "protectedMemory"}, feature.Name) {
			all.Features = append(all.Features, feature.Name)
		}
	}
	return all
}

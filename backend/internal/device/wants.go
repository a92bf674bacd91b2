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
	w.Features = union(w.Features, more.Features)
	w.Extensions = union(w.Extensions, more.Extensions)
}

// Covers reports whether w has all of other, whose lists have no repeats.
func (w *Wants) Covers(other Wants) bool {
	hasAll := func(have, want []string) bool { return len(onlyThoseIn(have, want)) == len(want) }
	return hasAll(w.Features, other.Features) && hasAll(w.Extensions, other.Extensions)
}

// HarmlessFeatures returns the device's features of Vulkan 1.1 that cost nothing when they are enabled and unused.
func (p *PhysicalDevice) HarmlessFeatures() (all Wants) {
	for _, feature := range vk.Features() {
		costs := feature.Name == "robustBufferAccess" || feature.Name == "protectedMemory"
		if feature.Version <= vk.Version11 && p.Caps.Features[feature.Name] && !costs {
			all.Features = append(all.Features, feature.Name)
		}
	}
	return all
}

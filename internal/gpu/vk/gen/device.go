package main

// The tables of what a device offers: features, properties and limits.

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// superseded reports whether a struct repeats the member names of its successor. Those are left out, so that a name has one meaning.
func superseded(name string) bool {
	return slices.Contains([]string{"VkPhysicalDeviceBufferDeviceAddressFeaturesEXT", "VkPhysicalDeviceMeshShaderFeaturesNV",
		"VkPhysicalDeviceMeshShaderPropertiesNV", "VkPhysicalDeviceRayTracingPropertiesNV"}, name)
}

// chained is a struct that may follow another through pNext.
type chained struct {
	name       string
	core       string
	extensions []string
}

// chainedTo returns the structs that extend head, and head itself without its 2: the core's first, oldest first.
func (b *binding) chainedTo(head string) (found []*chained) {
	byName := map[string]*chained{}
	for _, owner := range append(b.registry.node.all("feature"), b.registry.node.all("extensions", "extension")...) {
		for _, t := range owner.all("require", "type") {
			name := b.registry.canonical(t.name())
			declared := b.registry.types[name]
			if declared == nil || superseded(name) {
				continue
			}
			extendsHead := slices.Contains(strings.Split(declared.attr["structextends"], ","), head)
			if !extendsHead && name+"2" != head {
				continue
			}
			if byName[name] == nil {
				byName[name] = &chained{name: name, core: versionName(owner.name())}
				found = append(found, byName[name])
			}
			if s := byName[name]; owner.tag == "extension" && !slices.Contains(s.extensions, owner.name()) {
				s.extensions = append(s.extensions, owner.name())
			}
		}
	}
	return found
}

// writeChained opens the literal of a struct, with the fields that feature and property structs share.
func (b *binding) writeChained(out *output, s *chained) {
	var aliases []string
	for _, other := range slices.Sorted(maps.Keys(b.registry.types)) {
		if other != s.name && b.registry.canonical(other) == s.name {
			aliases = append(aliases, other)
		}
	}
	sType, _ := b.registry.value("VkStructureType", b.registry.structureType(s.name))
	isSummary := strings.Contains(s.name, "Vulkan1")
	out.line("{\nName: %q, SType: %d, %s%s", s.name, sType, field("Core", s.core), field("Summary", literal(isSummary)))
	if lists := field("Aliases", literal(aliases)) + field("Extensions", literal(s.extensions)); lists != "" {
		out.line("%s", lists)
	}
}

func (b *binding) writeFeatures(out *output) {
	out.line("package vk\n\nvar featureStructs = []FeatureStruct{")
	for _, s := range b.chainedTo("VkPhysicalDeviceFeatures2") {
		var members []string
		for _, m := range b.registry.types[s.name].all("member") {
			if m.text("type") == "VkBool32" {
				members = append(members, m.name())
			}
		}
		b.writeChained(out, s)
		out.line("Members: %#v,\n},", members)
	}
	out.line("}")
}

func (b *binding) writeLimits(out *output) {
	out.line("package vk\n\n// Release is that of the registry. vkrun knows nothing that came later.")
	out.line("const Release = %s + %s", b.registry.latestVersion(), b.registry.headerVersion)
	out.line("\nvar limits = []Limit{")
	for _, m := range b.registry.types["VkPhysicalDeviceLimits"].all("member") {
		out.line("{%q, %d, %s},", m.name(), b.length(m), limitKind(m))
	}
	out.line("}")
}

func (b *binding) writeProperties(out *output) {
	out.line("package vk\n\nvar propertyStructs = []PropertyStruct{")
	for _, s := range b.chainedTo("VkPhysicalDeviceProperties2")[1:] { // the first is VkPhysicalDeviceProperties
		members := b.registry.types[s.name].all("member")
		offsets, size, _ := b.layOut(members)
		b.writeChained(out, s)
		out.line("Bytes: %d, Members: []Property{", size)
		for i, m := range members {
			if number := numberType(m); number != "" {
				limit := fmt.Sprintf("Limit{%q, %d, %s}", propertyName(s.name, m.name()), b.length(m), limitKind(m))
				out.line("{%q, %d, %s, %s},", m.name(), offsets[i], number, limit)
			}
		}
		out.line("},\n},")
	}
	out.line("}")
}

// propertyName gives the members of the subgroup struct the names that they have in VkPhysicalDeviceVulkan11Properties.
func propertyName(owner, member string) string {
	if owner == "VkPhysicalDeviceSubgroupProperties" && !strings.HasPrefix(member, "subgroup") {
		return "subgroup" + upperFirst(member)
	}
	return member
}

// numberType returns how a member is stored, or "" for one that no need can be compared with, such as a UUID.
func numberType(member *node) string {
	switch member.text("type") {
	case "uint32_t", "VkBool32", "VkSampleCountFlags", "VkShaderStageFlags",
		"VkSubgroupFeatureFlags", "VkResolveModeFlags", "VkShaderFloatControlsIndependence":
		return "Uint32"
	case "uint64_t", "VkDeviceSize", "size_t":
		return "Uint64"
	case "float":
		return "Float32"
	}
	return ""
}

func limitKind(member *node) string {
	switch member.text("type") {
	case "VkBool32":
		return "LimitBool"
	case "VkSampleCountFlags":
		return "LimitMask"
	case "VkShaderStageFlags":
		return "LimitStages"
	case "VkSubgroupFeatureFlags":
		return "LimitOperations"
	case "VkResolveModeFlags":
		return "LimitResolveModes"
	case "VkShaderFloatControlsIndependence":
		return "LimitIndependence"
	}
	switch limitType := strings.Split(member.attr["limittype"], ","); {
	case slices.Contains(limitType, "range"):
		return "LimitRange"
	case slices.Contains(limitType, "min"):
		return "LimitMin"
	}
	return "LimitMax"
}

// length returns the number of a member's elements, which is 1 unless it is an array.
func (b *binding) length(member *node) int {
	if rest, isArray := strings.CutPrefix(b.registry.declaredType(member, ""), "["); isArray {
		return int(number(rest[:strings.IndexByte(rest, ']')]))
	}
	return 1
}

// layOut places a struct's members as C does on a 64-bit platform.
func (b *binding) layOut(members []*node) (offsets []int, size, alignment int) {
	for _, m := range members {
		bytes, aligned := b.measure(m)
		offset := (size + aligned - 1) / aligned * aligned
		offsets = append(offsets, offset)
		size = offset + bytes*b.length(m)
		alignment = max(alignment, aligned)
	}
	return offsets, (size + alignment - 1) / alignment * alignment, alignment
}

func (b *binding) measure(member *node) (size, alignment int) {
	name := b.registry.canonical(member.text("type"))
	goType := builtin(name)
	declared := b.registry.types[name]
	isAddress := strings.Contains(member.text(), "*") || goType == "uintptr"
	switch {
	case isAddress, strings.HasSuffix(goType, "64"), declared.text("type") == "VkFlags64":
		return 8, 8
	case goType == "byte":
		return 1, 1
	case declared.attr["category"] == "struct":
		_, size, alignment = b.layOut(declared.all("member"))
		return size, alignment
	}
	return 4, 4
}

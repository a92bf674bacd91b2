package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// oldAddressFeatures repeats the member names of a core struct with other meanings. It is deprecated, and left out.
const oldAddressFeatures = "VkPhysicalDeviceBufferDeviceAddressFeaturesEXT"

func sortedByValue(values []constant) []constant {
	return slices.SortedFunc(slices.Values(values), func(a, b constant) int { return cmp.Compare(a.value, b.value) })
}

func sortedByName(nodes []*node) []*node {
	return slices.SortedFunc(slices.Values(nodes), func(a, b *node) int { return cmp.Compare(a.name(), b.name()) })
}

// field returns a field of a struct literal, or nothing for a zero value.
func field(name, value string) string {
	if value == "" || value == `""` || value == "false" || value == "[]string(nil)" {
		return ""
	}
	return name + ": " + value + ", "
}

func literal(value any) string { return fmt.Sprintf("%#v", value) }

// providers returns the core versions or extensions that hold a struct, under any of its names.
func (b *binding) providers(owners []*node, name string) []*node {
	return slices.DeleteFunc(slices.Clone(owners), func(owner *node) bool {
		return !slices.ContainsFunc(owner.all("require", "type"), func(t *node) bool { return b.registry.canonical(t.name()) == name })
	})
}

// featureStructs returns those of the core, those that SPIR-V capabilities name, and the portability subset's.
func (b *binding) featureStructs() []string {
	var names []string
	for _, t := range b.registry.node.all("feature", "require", "type") {
		name := b.registry.canonical(t.name())
		if name == "VkPhysicalDeviceFeatures" || b.registry.types[name] != nil && strings.Contains(b.registry.types[name].attr["structextends"], "VkPhysicalDeviceFeatures2") {
			names = append(names, name)
		}
	}
	for _, e := range b.registry.node.all("spirvcapabilities", "spirvcapability", "enable") {
		if name := b.registry.canonical(e.attr["struct"]); name != "" && name != oldAddressFeatures {
			names = append(names, name)
		}
	}
	// Ray tracing extensions are of no use without acceleration structures.
	names = append(names, "VkPhysicalDeviceAccelerationStructureFeaturesKHR", "VkPhysicalDevicePortabilitySubsetFeaturesKHR")
	var unique []string
	for _, name := range names {
		if !slices.Contains(unique, name) {
			unique = append(unique, name)
		}
	}
	return unique
}

func (b *binding) writeFeatures(out *output) {
	out.line("package vk\n\nvar featureStructs = []FeatureStruct{")
	for _, name := range b.featureStructs() {
		var core string
		var aliases, extensions, members []string
		if versions := b.providers(b.registry.node.all("feature"), name); len(versions) > 0 {
			core = versionName(versions[0].name())
		}
		for _, e := range b.providers(b.registry.node.all("extensions", "extension"), name) {
			extensions = append(extensions, e.name())
		}
		for _, other := range slices.Sorted(maps.Keys(b.registry.types)) {
			if other != name && b.registry.canonical(other) == name {
				aliases = append(aliases, other)
			}
		}
		for _, m := range b.registry.types[name].all("member") {
			if m.text("type") == "VkBool32" {
				members = append(members, m.name())
			}
		}
		sType, _ := b.registry.value("VkStructureType", b.registry.structureType(name))
		out.line("{\nName: %q, SType: %d, %s%s", name, sType, field("Core", core), field("Summary", literal(strings.Contains(name, "Vulkan1"))))
		if lists := field("Aliases", literal(aliases)) + field("Extensions", literal(extensions)); lists != "" {
			out.line("%s", lists)
		}
		out.line("Members: %#v,\n},", members)
	}
	out.line("}")
}

func (b *binding) writeLimits(out *output) {
	out.line("package vk\n\nvar limits = []Limit{")
	for _, m := range b.registry.types["VkPhysicalDeviceLimits"].all("member") {
		kind, count := "LimitMax", 1
		switch limitType := strings.Split(m.attr["limittype"], ","); {
		case m.text("type") == "VkBool32":
			kind = "LimitBool"
		case m.text("type") == "VkSampleCountFlags":
			kind = "LimitMask"
		case slices.Contains(limitType, "range"):
			kind = "LimitRange"
		case slices.Contains(limitType, "min"):
			kind = "LimitMin"
		}
		if goType := b.registry.declaredType(m, ""); goType[0] == '[' {
			count = int(goType[1] - '0')
		}
		out.line("{%q, %d, %s},", m.name(), count, kind)
	}
	out.line("}")
}

// firstChoice returns the names that meet a dependency expression, in which + is "and" and a comma is "or",
// taking the first of each set of alternatives.
func firstChoice(expression string) []string {
	var names []string
	depth, skipping := 0, -1
	for _, token := range strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ", ",", " , ", "+", " ").Replace(expression)) {
		switch {
		case token == "(":
			depth++
		case token == ")":
			if depth--; depth < skipping {
				skipping = -1
			}
		case skipping >= 0:
		case token == ",":
			skipping = depth
		default:
			names = append(names, token)
		}
	}
	return names
}

func (b *binding) writeExtensions(out *output) {
	out.line("package vk\n\n// extensions is sorted by name.\nvar extensions = []Extension{")
	for _, e := range sortedByName(b.registry.node.all("extensions", "extension")) {
		core := versionName("VK_VERSION_" + strings.Replace(e.attr["requiresCore"], ".", "_", 1))
		var requires []string
		// Older registries have a plain list, and newer ones an expression.
		for _, name := range firstChoice(cmp.Or(e.attr["depends"], strings.ReplaceAll(e.attr["requires"], ",", "+"))) {
			if version := versionName(name); version != "" {
				core = version
			} else {
				requires = append(requires, name)
			}
		}
		out.line("{Name: %q, %s},", e.name(), field("Device", literal(e.attr["type"] == "device"))+field("Requires", literal(requires))+
			field("PromotedTo", versionName(e.attr["promotedto"]))+field("RequiresCore", core))
	}
	out.line("}")
}

func (b *binding) writeSPIRV(out *output) {
	out.line("package vk")
	b.writeEnables(out, "spirvCapabilities", b.registry.node.all("spirvcapabilities", "spirvcapability"))
	b.writeEnables(out, "spirvExtensions", b.registry.node.all("spirvextensions", "spirvextension"))
}

func (b *binding) writeEnables(out *output, table string, entries []*node) {
	out.line("\n// %s is sorted by name.\nvar %[1]s = []spirvEntry{", table)
	for _, entry := range sortedByName(entries) {
		var enables []string
		for _, e := range entry.all("enable") {
			if enable := b.enable(e); e.attr["struct"] != oldAddressFeatures && !slices.Contains(enables, enable) {
				enables = append(enables, enable)
			}
		}
		out.line("{%q, []Enable{%s}},", entry.name(), strings.Join(enables, ", "))
	}
	out.line("}")
}

func (b *binding) enable(e *node) string {
	if feature := e.attr["feature"]; feature != "" {
		return fmt.Sprintf("{Feature: %q}", feature)
	}
	version, extension, property := versionName(e.attr["version"]), e.attr["extension"], e.attr["member"]
	for _, name := range strings.FieldsFunc(e.attr["requires"], func(c rune) bool { return c == ',' }) {
		if v := versionName(name); v != "" {
			version = v
		} else {
			extension = name
		}
	}
	subgroup := ""
	if _, isOperation := b.registry.value("VkSubgroupFeatureFlagBits", e.attr["value"]); isOperation {
		subgroup, property = b.registry.constantName(e.attr["value"]), ""
	}
	return "{" + field("Version", version) + field("Extension", literal(extension)) + field("Property", literal(property)) + field("Subgroup", subgroup) + "}"
}

package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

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

// firstChoice returns the names that meet a dependency expression, in which + is "and" and a comma is "or",
// taking the first of each set of alternatives.
func firstChoice(expression string) []string {
	var names []string
	depth := 0
	skipping := -1
	for _, token := range strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ", ",", " , ", "+", " ").Replace(expression)) {
		switch {
		case token == "(":
			depth++
		case token == ")":
			depth--
			if depth < skipping {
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
		core := ""
		var requires []string
		for _, name := range firstChoice(e.attr["depends"]) {
			if version := versionName(name); version != "" {
				core = version
			} else {
				requires = append(requires, name)
			}
		}
		fields := []string{
			field("Device", literal(e.attr["type"] == "device")),
			field("Requires", literal(requires)),
			field("Features", literal(mandatoryFeatures(e))),
			field("PromotedTo", versionName(e.attr["promotedto"])),
			field("RequiresCore", core),
		}
		out.line("{Name: %q, %s},", e.name(), strings.Join(fields, ""))
	}
	out.line("}")
}

// mandatoryFeatures leaves out those that hang on something else, and lists of which any one will do.
func mandatoryFeatures(extension *node) (names []string) {
	for _, block := range extension.all("require") {
		for _, feature := range block.all("feature") {
			isChoice := strings.Contains(feature.name(), ",")
			if block.attr["depends"] == "" && !isChoice && !superseded(feature.attr["struct"]) {
				names = append(names, feature.name())
			}
		}
	}
	return names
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
			if enable := b.enable(e); !superseded(e.attr["struct"]) && !slices.Contains(enables, enable) {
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
	version := versionName(e.attr["version"])
	extension := e.attr["extension"]
	property := e.attr["member"]
	for _, name := range strings.FieldsFunc(e.attr["requires"], func(c rune) bool { return c == ',' }) {
		if v := versionName(name); v != "" {
			version = v
		} else {
			extension = name
		}
	}
	subgroup := ""
	if _, isOperation := b.registry.value("VkSubgroupFeatureFlagBits", e.attr["value"]); isOperation {
		subgroup = b.registry.constantName(e.attr["value"])
		property = ""
	}
	fields := []string{
		field("Version", version),
		field("Extension", literal(extension)),
		field("Property", literal(property)),
		field("Subgroup", subgroup),
	}
	return "{" + strings.Join(fields, "") + "}"
}

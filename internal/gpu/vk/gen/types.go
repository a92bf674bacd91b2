package main

import (
	"cmp"
	"slices"
	"strings"
)

// named lists the enums and flags that scenes and reports spell out.
const named = `Format ImageLayout PipelineStageFlags AccessFlags ImageUsageFlags BufferUsageFlags
	FormatFeatureFlags ShaderStageFlags QueueFlags PresentModeKHR ColorSpaceKHR SurfaceTransformFlagsKHR
	CompositeAlphaFlagsKHR PhysicalDeviceType SharingMode Filter SamplerAddressMode BorderColor CompareOp
	BlendFactor BlendOp LogicOp SamplerMipmapMode
	StencilOp CullModeFlags FrontFace PolygonMode PrimitiveTopology AttachmentLoadOp AttachmentStoreOp
	DescriptorType SampleCountFlags SubgroupFeatureFlags ResolveModeFlags QueryPipelineStatisticFlags`

func (b *binding) writeEnums(out *output) {
	out.line("package vk")
	for _, name := range b.usedOf("enum", "bitmask") {
		goName := typeName(name)
		base := "int32"
		switch b.registry.types[name].text("type") {
		case "VkFlags":
			base = "uint32"
		case "VkFlags64":
			base = "uint64"
		}
		out.line("\n// %s is %s.\ntype %s %s", goName, name, goName, base)
		values := b.constants(name)
		if len(values) == 0 {
			continue
		}
		out.line("\n// The values of %s.\nconst (", goName)
		for _, c := range values {
			if base == "int32" {
				out.line("%s %s = %d", b.registry.constantName(c.name), goName, c.value)
			} else {
				out.line("%s %s = %#x", b.registry.constantName(c.name), goName, c.value)
			}
		}
		out.line(")")
	}
}

func (b *binding) writeNames(out *output) {
	out.line("package vk\n\nvar vendors = %#v", strings.Fields(strings.ToLower(strings.Join(b.registry.vendors, " "))))
	out.line("\nvar namesOfResult = nameTable{names: []name{")
	for _, c := range b.constants("VkResult") {
		out.line("{int64(%s), %q},", b.registry.constantName(c.name), c.name)
	}
	out.line("}}")
	for _, goName := range strings.Fields(named) {
		b.writeNameTable(out, goName)
		out.line("\nfunc (%s) table() *nameTable { return &namesOf%[1]s }", goName)
		text := "text"
		if strings.Contains(goName, "Flags") {
			text = "flagText"
			out.line("\n// Names returns the short name of each bit that is set.")
			out.line("func (v %s) Names() []string { return v.table().bits(int64(v)) }", goName)
		}
		out.line("\n// String returns the short name.\nfunc (v %s) String() string { return v.table().%s(int64(v)) }", goName, text)
		out.line("\n// MarshalText returns the short name.")
		out.line("func (v %s) MarshalText() ([]byte, error) { return []byte(v.String()), nil }", goName)
	}
}

func (b *binding) writeNameTable(out *output, goName string) {
	out.line("\nvar namesOf%s = nameTable{prefix: %q, names: []name{", goName, "vk_"+prefix(goName))
	var taken []string
	for _, c := range b.constants("Vk" + goName) {
		words, vendor := b.registry.words(c.name)
		short := strings.TrimPrefix(strings.ToLower(strings.Join(words, "_")), prefix(goName))
		if slices.Contains(taken, short) {
			short += "_" + strings.ToLower(vendor)
		}
		taken = append(taken, short)
		out.line("{int64(%s), %q},", b.registry.constantName(c.name), short)
	}
	out.line("}}")
}

func (b *binding) writeStructs(out *output) {
	out.line("package vk\n\nimport \"unsafe\"\n\n// The handles.\ntype (")
	for _, name := range b.usedOf("handle") {
		base := "uint64"
		if b.registry.types[name].text("type") == "VK_DEFINE_HANDLE" {
			base = "uintptr"
		}
		out.line("%s %s", typeName(name), base)
	}
	out.line(")")
	for _, name := range b.usedOf("struct") {
		out.line("\n// %s is %s.\ntype %[1]s struct {", typeName(name), name)
		for _, member := range b.registry.types[name].all("member") {
			out.line("%s %s", upperFirst(member.name()), b.registry.declaredType(member, ""))
		}
		out.line("}")
	}
}

// writeHeaderFacts pairs C's names with Go's, for the test against the C header.
func (b *binding) writeHeaderFacts(out *output) {
	out.line("package vk\n\nvar headerTypes = []headerType{")
	for _, name := range b.usedOf("struct", "union", "handle", "enum", "bitmask", "basetype") {
		out.line("{%q, new(%s)},", name, cmp.Or(builtin(name), typeName(name)))
	}
	out.line("}\n\nvar headerConstants = []headerFact{")
	for _, name := range b.usedOf("enum", "bitmask") {
		for _, c := range b.constants(name) {
			out.line("{%q, int64(%s)},", c.name, b.registry.constantName(c.name))
		}
	}
	out.line("}")
}

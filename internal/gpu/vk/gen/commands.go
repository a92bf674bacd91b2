package main

import (
	"fmt"
	"go/token"
	"strings"
)

// level says which table holds a command. Unless it is optional, that follows from its first parameter.
func (b *binding) level(command *node) string {
	if b.optional[command] {
		return "Optional"
	}
	switch command.all("param")[0].text("type") {
	case "VkInstance", "VkPhysicalDevice":
		return "Instance"
	case "VkDevice", "VkQueue", "VkCommandBuffer":
		// These belong to an instance extension, so only vkGetInstanceProcAddr must know them.
		if strings.Contains(command.name(), "DebugUtils") {
			return "Labels"
		}
		return "Device"
	}
	return "Global"
}

func (b *binding) writeCommands(out *output) {
	out.line("package api\n\nimport (\n\"runtime\"\n\"unsafe\"\n\n\"github.com/vkrun/vkrun/internal/gpu/vk\"\n)")
	b.writeTable(out, "Global", "the commands that need no instance", "getInstanceProcAddr uintptr", "Global")
	b.writeTable(out, "Instance", "the commands of one instance", "find finder", "Instance")
	b.writeTable(out, "Device", "the commands of one device", "optional func() *Optional", "Device", "Labels")
	b.writeTable(out, "Optional", "the commands of one device that few frames need", "", "Optional")
}

func (b *binding) writeTable(out *output, table, about, private string, levels ...string) {
	out.line("\n// %s holds %s. One that is absent is nil.\ntype %[1]s struct {", table, about)
	for _, l := range levels {
		for _, command := range b.calls {
			if b.level(command) == l {
				out.line("%s %s", command.name()[2:], b.signature(command))
			}
		}
	}
	out.line("\n%s\n}", private)
	for _, l := range levels {
		out.line("\nfunc (t *%s) bind%s(find finder) {", table, l)
		for _, command := range b.calls {
			if b.level(command) == l {
				b.writeCall(out, command)
			}
		}
		out.line("}")
	}
}

func parameterName(p *node) string {
	if token.IsKeyword(p.name()) {
		return p.name() + "Of"
	}
	return p.name()
}

func (b *binding) signature(command *node) string {
	var params []string
	for _, p := range command.all("param") {
		params = append(params, parameterName(p)+" "+b.registry.declaredType(p, "vk."))
	}
	return fmt.Sprintf("func(%s) %s", strings.Join(params, ", "), b.resultType(command))
}

func (b *binding) resultType(command *node) string {
	return strings.TrimPrefix(b.registry.declaredType(command.all("proto")[0], "vk."), "void")
}

func (b *binding) writeCall(out *output, command *node) {
	var args, pointers []string
	for _, p := range command.all("param") {
		arg := parameterName(p)
		goType := b.registry.declaredType(p, "")
		if isPointer(goType) {
			pointers = append(pointers, arg)
		}
		if goType[0] == '*' {
			arg = "unsafe.Pointer(" + arg + ")"
		}
		if goType != "uintptr" {
			arg = "uintptr(" + arg + ")"
		}
		args = append(args, arg)
	}
	result := b.resultType(command)
	out.line("if fn := find(%q); fn != 0 {\nt.%s = %s {", command.name(), command.name()[2:], b.signature(command))
	if result != "" {
		out.Builder.WriteString("r := ")
	}
	out.line("call(fn, %s)", strings.Join(args, ", "))
	for _, p := range pointers {
		out.line("runtime.KeepAlive(%s)", p)
	}
	if result != "" {
		out.line("return %s(r)", result)
	}
	out.line("}\n}")
}

package main

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// builtin returns the Go type of a C type that needs no declaration, or "".
func builtin(name string) string {
	switch name {
	case "void", "VkAllocationCallbacks":
		return "void"
	case "char", "uint8_t":
		return "byte"
	case "float":
		return "float32"
	case "double":
		return "float64"
	case "uint16_t", "int32_t", "uint32_t", "int64_t", "uint64_t":
		return strings.TrimSuffix(name, "_t")
	case "VkSampleMask":
		return "uint32"
	case "VkDeviceSize", "VkDeviceAddress":
		return "uint64"
	}
	if name == "size_t" || strings.HasPrefix(name, "PFN_") {
		return "uintptr"
	}
	return ""
}

func flagsName(name string) string { return strings.Replace(name, "FlagBits", "Flags", 1) }

func typeName(name string) string { return flagsName(strings.TrimPrefix(name, "Vk")) }

func upperFirst(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

// declaredType returns the Go type of a member or a parameter, as seen from the package of that qualifier.
func (r *registry) declaredType(declaration *node, qualifier string) string {
	name := r.canonical(declaration.text("type"))
	text := declaration.text()
	goType := strings.Repeat("*", strings.Count(text, "*")) + cmp.Or(builtin(name), qualifier+typeName(name))
	goType = strings.Replace(goType, "*void", "unsafe.Pointer", 1)
	lengths := ""
	for _, part := range strings.Split(text, "[")[1:] {
		length, _, _ := strings.Cut(part, "]")
		lengths += "[" + cmp.Or(r.sizes[length], length) + "]"
	}
	return lengths + goType
}

func isPointer(goType string) bool { return goType[0] == '*' || goType == "unsafe.Pointer" }

// words splits a constant's name, leaving out VK and BIT, and setting the vendor apart.
func (r *registry) words(name string) (words []string, vendor string) {
	words = strings.Split(name, "_")[1:]
	if last := len(words) - 1; slices.Contains(r.vendors, words[last]) {
		words, vendor = words[:last], words[last]
	}
	if last := len(words) - 1; words[last] == "BIT" {
		words = words[:last]
	}
	return words, vendor
}

// constantName turns VK_IMAGE_LAYOUT_PRESENT_SRC_KHR into ImageLayoutPresentSrcKHR.
func (r *registry) constantName(name string) string {
	words, vendor := r.words(name)
	for i, word := range words {
		if !strings.ContainsAny(word, "0123456789") {
			words[i] = upperFirst(strings.ToLower(word))
		}
	}
	return strings.Join(words, "") + vendor
}

// prefix turns VkCompositeAlphaFlagsKHR into composite_alpha_, which starts the names of its values.
func prefix(enum string) string {
	stem := strings.TrimSuffix(strings.TrimRightFunc(typeName(enum), unicode.IsUpper), "Flags")
	var snake strings.Builder
	for i, c := range stem {
		if i > 0 && unicode.IsUpper(c) {
			snake.WriteByte('_')
		}
		snake.WriteRune(unicode.ToLower(c))
	}
	return snake.String() + "_"
}

// versionName turns VK_VERSION_1_2 into Version12, and anything that is no version into "".
func versionName(name string) string {
	_, digits, found := strings.Cut(name, "_VERSION_1_")
	if !found {
		return ""
	}
	return "Version1" + digits
}

package main

import (
	"fmt"
	"regexp"
	"strings"
)

func (b *binding) writeFormats(out *output) {
	out.line("package vk\n\n// formats is in ascending order.\nvar formats = []formatEntry{")
	described := byName(b.registry.node.all("formats", "format"))
	for _, c := range sortedByValue(b.constants("VkFormat")) {
		f := described[c.name]
		if f == nil {
			continue
		}
		fields := "Bytes: " + f.attr["blockSize"]
		if packed := f.attr["packed"]; packed != "" {
			fields += ", Packed: " + packed
		}
		if f.attr["compressed"] != "" {
			extent := strings.Split(f.attr["blockExtent"], ",")
			fields += fmt.Sprintf(", Compressed: true, Block: [2]int{%s, %s}", extent[0], extent[1])
		}
		// 4:2:2 formats of one plane need a conversion, just as those of several do.
		if len(f.all("plane")) > 0 || f.attr["chroma"] == "422" {
			fields += ", Planar: true"
		}
		for _, spirv := range f.all("spirvimageformat") {
			fields += fmt.Sprintf(", SPIRV: %q", spirv.name())
		}
		out.line("{%s, FormatInfo{%s, Components: []Component{%s}}},",
			b.registry.constantName(c.name), fields, strings.Join(components(f), ", "))
	}
	out.line("}")
}

// components reads a format's name where that spells them out, because the registry has slips:
// it gives B10G11R11 a red of 10 bits, and R64G64 a blue.
func components(format *node) []string {
	var done, pending []string
	add := func(component, numeric string) {
		done = append(done, fmt.Sprintf("{%s, %s}", component, upperFirst(strings.ToLower(numeric))))
	}
	layout := regexp.MustCompile(`^([RGBADSXE]\d+)+$`)
	part := regexp.MustCompile(`[RGBADS]\d+`)
	numeric := regexp.MustCompile(`^([US](NORM|SCALED|INT|FLOAT)|SRGB)$`)
	for _, word := range strings.Split(format.name(), "_") {
		switch {
		case format.attr["compressed"] != "":
		case layout.MatchString(word):
			for _, p := range part.FindAllString(word, -1) {
				pending = append(pending, fmt.Sprintf("'%c', %s", p[0], p[1:]))
			}
		case numeric.MatchString(word):
			for _, p := range pending {
				add(p, word)
			}
			pending = nil
		}
	}
	if len(done) > 0 {
		return done
	}
	for _, c := range format.all("component") {
		kind := c.attr["numericFormat"]
		for _, word := range strings.Split(format.name(), "_") {
			if numeric.MatchString(word) {
				kind = word
			}
		}
		if !numeric.MatchString(kind) {
			kind = "SINT" // fixed point
		}
		add(fmt.Sprintf("'%s', %d", c.name(), number(c.attr["bits"])), kind)
	}
	return done
}

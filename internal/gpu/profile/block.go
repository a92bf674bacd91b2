package profile

import (
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// readBlock reads one member of "capabilities". Structs that no need can ask about are skipped.
func (s *source) readBlock(block *node) *offer {
	o := newOffer()
	if s.members(block) == nil {
		return o
	}
	for _, extension := range s.members(block.get("extensions")) {
		o.extensions[extension.key] = true
	}
	for _, features := range s.members(block.get("features")) {
		s.readFeatures(o, features)
	}
	for _, properties := range s.members(block.get("properties")) {
		s.readProperties(o, properties)
	}
	for _, format := range s.members(block.get("formats")) {
		if f, known := vk.Parse[vk.Format](format.key); known {
			s.readFormat(o, f, format)
		}
	}
	return o
}

// baseName takes the suffix off the name that a struct had before its promotion.
func baseName(name string) string {
	return strings.TrimSuffix(strings.TrimSuffix(name, "KHR"), "EXT")
}

func (s *source) readFeatures(o *offer, n *node) {
	name := n.key
	if baseName(name) == "VkPhysicalDeviceFeatures2" {
		name = "VkPhysicalDeviceFeatures"
		n = n.get("features")
	}
	for _, known := range vk.FeatureStructs() {
		if known.Name != name && !slices.Contains(known.Aliases, name) {
			continue
		}
		for _, member := range s.members(n) {
			if slices.Contains(known.Members, member.key) && s.boolean(member) {
				o.features[member.key] = true
			}
		}
	}
}

func (s *source) readProperties(o *offer, n *node) {
	switch baseName(n.key) {
	case "VkPhysicalDeviceProperties":
		s.readCoreProperties(o, n)
	case "VkPhysicalDeviceProperties2":
		s.readCoreProperties(o, n.get("properties"))
	}
	for _, known := range vk.PropertyStructs() {
		if known.Name == n.key || slices.Contains(known.Aliases, n.key) {
			s.readPropertyStruct(o, n, known)
		}
	}
}

// readPropertyStruct passes over an extension's property in a form that it cannot read, since few scenes ask about it.
func (s *source) readPropertyStruct(o *offer, n *node, known vk.PropertyStruct) {
	if known.Core == 0 {
		s = &source{path: s.path, found: new(diag.List)}
	}
	for _, member := range s.members(n) {
		i := slices.IndexFunc(known.Members, func(p vk.Property) bool { return p.Member == member.key })
		if i < 0 {
			continue
		}
		limit := known.Members[i].Limit
		before := len(*s.found)
		if value := s.limitValue(member, limit); value != nil && len(*s.found) == before {
			o.raiseLimit(limit.Name, value)
		}
	}
}

func (s *source) readCoreProperties(o *offer, n *node) {
	for _, member := range s.members(n) {
		switch member.key {
		case "limits":
			s.readLimits(o, member)
		case "deviceName", "pipelineCacheUUID":
			o.exported = true
		case "deviceType":
			o.deviceType = flags[vk.PhysicalDeviceType](s, member)
		case "apiVersion":
			if packed, ok := parseNumber(member.text); ok && packed >= float64(vk.Version10) && packed < 1<<29 {
				o.reported = vk.Version(packed)
			}
		}
	}
}

func (s *source) readLimits(o *offer, n *node) {
	for _, member := range s.members(n) {
		if limit, known := vk.LookupLimit(member.key); known {
			if value := s.limitValue(member, limit); value != nil {
				o.limits[member.key] = value
			}
		}
	}
}

func (s *source) readFormat(o *offer, format vk.Format, n *node) {
	for _, form := range s.members(n) {
		switch baseName(form.key) {
		case "VkFormatProperties2":
			form = form.get("formatProperties")
		case "VkFormatProperties", "VkFormatProperties3":
		default:
			continue
		}
		if baseName(form.key) == "VkFormatProperties3" && s.members(form) != nil {
			o.addFormat3(format, vk.FormatProperties3{
				OptimalTilingFeatures: shaderFeatures(form.get("optimalTilingFeatures")),
				BufferFeatures:        shaderFeatures(form.get("bufferFeatures")),
			})
		}
		if s.members(form) != nil {
			o.addFormat(format, vk.FormatProperties{
				LinearTilingFeatures:  flags[vk.FormatFeatureFlags](s, form.get("linearTilingFeatures")),
				OptimalTilingFeatures: flags[vk.FormatFeatureFlags](s, form.get("optimalTilingFeatures")),
				BufferFeatures:        flags[vk.FormatFeatureFlags](s, form.get("bufferFeatures")),
			})
		}
	}
}

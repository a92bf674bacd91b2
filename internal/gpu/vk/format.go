package vk

import (
	"cmp"
	"slices"
)

// Numeric says how a component's bits stand for a number.
type Numeric uint8

// The numeric formats. A format without components has none of them.
const (
	Unorm Numeric = iota + 1
	Snorm
	Uscaled
	Sscaled
	Uint
	Sint
	Ufloat
	Sfloat
	Srgb
)

// Component is one channel of a format. The alpha of an sRGB format is marked Srgb too, though it is linear.
type Component struct {
	Name    byte // R, G, B, A, D or S
	Bits    int  // 0 in most compressed formats
	Numeric Numeric
}

// FormatInfo describes a format.
type FormatInfo struct {
	Bytes      int // of a texel block
	Packed     int // the bits of the word that holds the components, first in the highest bits; 0 if not packed
	Compressed bool
	Block      [2]int      // the width and height of a compressed format's texel block
	Planar     bool        // of several planes, or subsampled
	Components []Component // in the order of the name, without padding (X8) or a shared exponent (E5)
	SPIRV      string      // the matching SPIR-V image format, if any
}

type formatEntry struct {
	format Format
	info   FormatInfo
}

var unknownFormat FormatInfo

// Info returns the format's description, which is empty for an unknown format, and must not be changed.
func (f Format) Info() *FormatInfo {
	i, found := slices.BinarySearchFunc(formats, f, func(e formatEntry, f Format) int { return cmp.Compare(e.format, f) })
	if !found {
		return &unknownFormat
	}
	return &formats[i].info
}

// Aspects returns the aspects of an image of this format.
func (f Format) Aspects() ImageAspectFlags {
	var aspects ImageAspectFlags
	for _, c := range f.Info().Components {
		switch c.Name {
		case 'D':
			aspects |= ImageAspectDepth
		case 'S':
			aspects |= ImageAspectStencil
		default:
			aspects |= ImageAspectColor
		}
	}
	return aspects
}

// HasDepth reports whether the format has a depth component.
func (f Format) HasDepth() bool { return f.Aspects()&ImageAspectDepth != 0 }

// HasStencil reports whether the format has a stencil component.
func (f Format) HasStencil() bool { return f.Aspects()&ImageAspectStencil != 0 }

// IsColor reports whether the format is a known one with neither depth nor stencil.
func (f Format) IsColor() bool { return f.Aspects() == ImageAspectColor }

// IsSRGB reports whether the format stores colours with the sRGB curve.
func (f Format) IsSRGB() bool { return f.Numeric() == Srgb }

// Numeric returns the numeric format of the first component.
func (f Format) Numeric() Numeric {
	if components := f.Info().Components; len(components) > 0 {
		return components[0].Numeric
	}
	return 0
}

// SizeOf returns the bytes of that many texels, tightly packed in whole blocks.
func (f Format) SizeOf(width, height int) int {
	info := f.Info()
	across, down := max(info.Block[0], 1), max(info.Block[1], 1)
	return (width + across - 1) / across * ((height + down - 1) / down) * info.Bytes
}
